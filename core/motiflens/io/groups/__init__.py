"""Reading groups of nodes: known communities, sets, and lists of ids."""
