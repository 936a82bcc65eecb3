"""The part of a graph that a query has reached, and the ranking of its nodes."""
