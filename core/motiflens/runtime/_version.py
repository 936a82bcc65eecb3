"""The program's version. Raise it with a release whose results may differ from the last one's."""

VERSION = "0.2.0"
