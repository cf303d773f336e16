"""A shop that is under way: its state, and the problem of sequencing the jobs that are left."""
