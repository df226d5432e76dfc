"""The models of a log of repairs: their ranking, their refits, and the processes that they leave plausible."""
