"""Making graphs without a file: from other libraries' objects, or at random."""
