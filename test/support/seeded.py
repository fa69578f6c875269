"""Property tests draw the same examples on every run."""

from hypothesis import settings

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=150)
