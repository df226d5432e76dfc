"""From a table's columns to data: `values` reads a column, `roles` finds its job, `layouts` builds the rows."""
