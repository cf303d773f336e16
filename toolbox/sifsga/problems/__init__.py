"""The problems that are optimised: shops with their schedules, and the MaF test functions."""
