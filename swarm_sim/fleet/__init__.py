"""A simulated fleet: robots with real action servers, their dispatcher and their supervisor."""
