"""A log of repairs with its fits and its owner's questions: what the sections of its chapter come from."""
