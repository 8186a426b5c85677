"""From the tree as it is written to the one that is computed."""
