"""The current cluster and the kept ones, with what is known about them."""
