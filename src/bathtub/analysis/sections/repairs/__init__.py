"""The sections of a log of repairs."""
