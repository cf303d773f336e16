"""The heuristics of the job-shop solver, as series of tasks."""
