"""The `trust-observer` command: one file for each subcommand."""
