"""All that the user has done, as one value, and the undo history of those values."""
