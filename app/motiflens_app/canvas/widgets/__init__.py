"""The widgets in the middle of the window, with their mouse and keyboard handling."""
