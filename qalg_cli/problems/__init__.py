"""Functions, graphs and states, as plain data."""
