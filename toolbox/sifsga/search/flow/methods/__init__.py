"""The solver's heuristics. Each plans tasks that start from the current front."""
