"""What the user adds to a graph to name and judge its clusters."""
