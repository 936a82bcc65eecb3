"""The subcommands of "Compare groups", one to a module."""
