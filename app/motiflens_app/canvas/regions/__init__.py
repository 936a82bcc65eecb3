"""Finding and painting the regions of a map's communities."""
