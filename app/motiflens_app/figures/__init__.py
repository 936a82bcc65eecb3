"""Plots, legends, and the export of pictures."""
