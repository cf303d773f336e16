"""The colours that the pictures and the report share."""

JOBS = ("#8ecae6", "#ffd166", "#95d5b2", "#cdb4db", "#f7c59f", "#a0c4ff", "#d4e09b", "#c9ada7", "#76c7c0")
"""Light enough for dark labels, and none of them red."""
LATE, INK, MUTED, ACCENT = "#d62828", "#22303c", "#9aa5b1", "#1864ab"
