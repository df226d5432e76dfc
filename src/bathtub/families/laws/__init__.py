"""A family at given values of its parameters, in continuous time or on whole numbers."""
