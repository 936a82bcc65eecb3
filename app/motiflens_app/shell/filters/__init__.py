"""The controls for filters and weights, and the bar that says which are on."""
