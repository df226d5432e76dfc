"""Repaired machines: a spell in service is a life that enters late, at the virtual age that the last repair left."""
