"""Pictures that move in a browser: what Python sends, and the elements that draw it."""
