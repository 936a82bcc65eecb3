"""The folders on disk that hold a large graph and its subgraphs."""
