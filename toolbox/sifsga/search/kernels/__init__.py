"""The solver's compiled steps: no clock, no threads, no messages."""
