"""Haupt and Schäbe (1997): a bathtub law built from its total-time-on-test transform."""
