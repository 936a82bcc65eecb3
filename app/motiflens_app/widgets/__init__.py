"""Reusable widgets and actions, which know nothing of the open graph."""
