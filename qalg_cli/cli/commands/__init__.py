"""One module per command. `algorithm` makes the command of every algorithm."""
