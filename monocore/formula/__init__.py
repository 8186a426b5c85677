"""Formula text, read into a tree that can be evaluated, typeset and handed to SymPy."""
