"""What the owner of repaired machines asks: how often they fail now, how many failures to expect, when to overhaul."""
