"""Around a node: the cluster of one or more seeds."""
