"""One module for each way of drawing a figure. Nothing here computes an index."""
