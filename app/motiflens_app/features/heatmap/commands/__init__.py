"""The subcommands of "Heatmap", one to a module."""
