"""The subcommands of "Around a node", one to a module."""
