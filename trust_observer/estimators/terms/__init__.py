"""The estimator of model format 2, kept unchanged so that stored models give their numbers."""
