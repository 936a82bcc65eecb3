"""The window's own actions, in small sets. Each feature has its own besides."""
