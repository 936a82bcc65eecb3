"""Clusters around seeds. Internal: programs use the names in `motiflens` itself."""
