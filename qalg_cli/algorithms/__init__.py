"""The lectures. Each builds a circuit, runs it, and yields transcript events."""
