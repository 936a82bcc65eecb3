"""Heatmap: measures of the ball around every node, and the seeds that they suggest."""
