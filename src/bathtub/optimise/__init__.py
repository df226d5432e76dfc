"""Newton's method from many starts, for many problems at once. It knows no statistics."""
