"""Graphs too large to build in memory: they are built on disk, cached there, and mapped."""
