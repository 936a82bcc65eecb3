"""Rendering all nodes and edges for one viewport."""
