"""From a chart of shipments and returns to lifetimes."""
