"""The completions of `by_stages.py`, several times faster, where times are small whole numbers."""
