"""From a path to text: archives, compression and encodings."""
