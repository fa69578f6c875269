"""Acting on trust: requests for reports, and the guide's rule and words."""
