"""What each page shows, in the parts that its script in pages/ puts together."""
