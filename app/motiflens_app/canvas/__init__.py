"""Drawing the graph, and pointing at it."""
