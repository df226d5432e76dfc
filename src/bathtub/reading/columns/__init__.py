"""From a table's columns to data."""
