"""Simulated annealing for any job shop and any built-in objectives."""
