"""What is painted over a frame: clusters, seeds, outlines and labels."""
