"""From a table with a row for each event to the spells in service of repaired machines."""
