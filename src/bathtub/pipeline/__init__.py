"""What the workflow's rules and the command line share: the config, stored files, and the steps between them."""
