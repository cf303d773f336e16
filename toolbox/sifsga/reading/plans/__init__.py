"""A plan that was handed out, and perhaps corrected, as the old plan of a replan."""
