"""The interface of a family, the built-in families, and ways to make new ones."""
