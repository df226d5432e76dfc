"""Sphinx builds the Markdown pages into a site: `make docs`."""

project = html_title = "bathtub"
copyright = "The bathtub developers"
extensions = ["myst_parser"]
exclude_patterns = ["_site", "tools"]
html_theme = "furo"
html_show_sphinx = False
myst_heading_anchors = 3
smartquotes = False
