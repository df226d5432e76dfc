"""Data and questions in, tables of answers out."""
