"""The `.motiflens` file. The manual describes its format."""
