"""The flow-shop solver, which searches for one sequence for all machines."""
