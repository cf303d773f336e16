"""The completions of `parallel_machines.py`, several times faster, for the solver.

Each job's time and position are packed into one integer key, so the times must be small whole
numbers. No operation's times are recorded.
"""
