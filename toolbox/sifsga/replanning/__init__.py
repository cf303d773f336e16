"""From an old plan, a moment and today's shop to what is fixed; and what a new plan changes."""
