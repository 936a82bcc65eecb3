"""Node positions for drawing. Internal: programs use the names in `motiflens` itself."""
