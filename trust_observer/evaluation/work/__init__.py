"""What a team lead asks of a record: which task fails, since when, and whether anyone noticed."""
