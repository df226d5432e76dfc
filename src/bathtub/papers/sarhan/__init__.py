"""Sarhan: A two-parameter discrete distribution with a bathtub hazard shape. Its DTPBT is Chen's on ceil cells."""
