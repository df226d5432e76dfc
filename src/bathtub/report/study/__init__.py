"""The words and tables of a study, from its stored numbers."""
