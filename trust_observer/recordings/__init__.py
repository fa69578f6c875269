"""Other people's files: bags, tables, and joining them into missions."""
