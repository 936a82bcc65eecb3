"""The dialogs that open or generate a graph."""
