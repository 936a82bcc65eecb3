"""Lowering a cluster's conductance by maximum flow."""
