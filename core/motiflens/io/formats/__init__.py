"""Graph formats: one reader a file."""
