"""The one door to every algorithm."""
