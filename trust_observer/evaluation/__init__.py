"""Scores, baselines and the paper's comparison."""
