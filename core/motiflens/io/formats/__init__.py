"""Readers for graph file formats."""
