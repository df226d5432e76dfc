"""Rules that give a hazard's shape: the TTT transform, Glaser's η and the discrete score."""
