"""What the cells of one column say: numbers, units, dates and statuses."""
