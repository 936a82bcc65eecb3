"""The seeded methods, each of which spreads out from the seeds in its own way."""
