"""Choosing a file's reader, running it, and building the dataset."""
