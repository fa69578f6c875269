"""Learns models from missions: identification, clustering and the filter."""
