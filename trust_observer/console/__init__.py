"""The supervisor's web page, its server and the study protocol. Nothing here is public."""
