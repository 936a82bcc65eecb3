"""What subcommands share: their options, reading GRAPH, and printing results. It uses no Qt."""
