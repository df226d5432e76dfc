"""The numbers of each section in `analysis.contents.SECTIONS`."""
