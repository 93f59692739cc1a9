"""States and numbers, written as a lecturer would write them."""
