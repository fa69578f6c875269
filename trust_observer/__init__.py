"""Estimates on board how much a human supervisor trusts the robot."""
