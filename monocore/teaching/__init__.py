"""What the app teaches with: examples, lessons and the paper's tables."""
