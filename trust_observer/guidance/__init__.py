"""Deserved trust, calibration, requests for reports, and the guide's rule and words."""
