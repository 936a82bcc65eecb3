"""The open graph: where it came from, the view that is shown, and its node columns."""
