"""The subcommands of "Best split", one to a module."""
