"""Tabu search for the longest path, in shops without set-ups, tools or `after`."""
