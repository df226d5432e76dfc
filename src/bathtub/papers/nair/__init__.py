"""Nair, Sankaran and Ramesh: ways to build a discrete bathtub hazard, and the discretised quadratic hazard model."""
