"""Read a plan that was handed out, and perhaps corrected, as the old plan of a replan.

Here, the *original* is the plan as it was handed out, before any correction.
"""
