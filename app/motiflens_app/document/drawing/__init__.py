"""Where the nodes are drawn, and in which colours and sizes."""
