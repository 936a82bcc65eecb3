"""The docks around the canvas, and the panels in them that belong to no single feature."""
