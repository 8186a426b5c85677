"""From a function, or from rows of numbers, to a result."""
