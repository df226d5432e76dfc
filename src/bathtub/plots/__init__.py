"""One function for each kind of picture."""
