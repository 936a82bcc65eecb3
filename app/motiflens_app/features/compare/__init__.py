"""Compare groups: the mean clustering and closure coefficients of groups of nodes."""
