"""Reading and writing files. Internal: programs use the names in `motiflens` itself."""
