"""Mission tables: CSV and TSV as people and their tools save them."""
