"""Plots, legends, and the making of figures."""
