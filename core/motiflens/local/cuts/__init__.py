"""Choosing where to cut a ranking, and saying why."""
