"""What the user's files say about the nodes and edges: ids, attributes and edge columns."""
