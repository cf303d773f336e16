"""The solver's planning, in plain Python. Its compiled steps are in `kernels`."""
