"""The bare structure of a simple graph: its adjacency, components and cores."""
