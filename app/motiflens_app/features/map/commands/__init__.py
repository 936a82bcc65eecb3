"""The subcommand of "Map"."""
