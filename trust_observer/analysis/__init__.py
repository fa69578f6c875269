"""Identification, clustering, scoring and reports. Nothing here is public."""
