"""From columns with roles to lifetimes, for each way in which failure data are laid out."""
