"""How well fits describe their data: tests of fit, and the ranking."""
