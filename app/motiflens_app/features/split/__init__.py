"""Best split: the best-separated group, found by peeling the graph."""
