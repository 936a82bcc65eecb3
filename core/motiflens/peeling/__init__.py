"""The best split of a graph. Internal: programs use the names in `motiflens` itself."""
