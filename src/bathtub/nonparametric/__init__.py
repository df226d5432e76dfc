"""What the data say with no family assumed."""
