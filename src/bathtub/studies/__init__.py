"""The study that a paper on a new distribution needs, for any family."""

from bathtub.studies.study import Study, simulate

__all__ = ["Study", "simulate"]
