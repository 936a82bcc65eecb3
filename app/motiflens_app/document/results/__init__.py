"""Results as plain values, with how they were found. Nothing here needs Qt."""
