"""The nodes and edges that the user lists, selects or points at."""
