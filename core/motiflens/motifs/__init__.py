"""Counting motifs. Internal: programs use the names in `motiflens` itself."""
