"""A grid of runs: execute, store, summarise, test."""
