"""Applications: the paper's four uses of the indices."""
