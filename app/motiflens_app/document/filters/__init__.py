"""Editing the filters and weights."""
