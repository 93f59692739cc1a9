"""Running, compiling and exporting Cirq circuits."""
