"""Filters and weights, and how they turn a dataset's rows into a subgraph."""
