"""Map: all the communities of a graph, at several levels."""
