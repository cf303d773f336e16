"""The job-shop solver, in which each unit has its own queue of operations."""
