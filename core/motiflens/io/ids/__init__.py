"""Columns of node ids, and their numbering."""
