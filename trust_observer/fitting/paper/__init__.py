"""The paper's method: identifying each person's dynamics, and clustering the people."""
