"""The paper's four uses of the indices: two stochastic orders, monotone ratios, and premiums."""
