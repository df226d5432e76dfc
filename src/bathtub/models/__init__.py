"""A model says how parameters give the data's likelihood."""
