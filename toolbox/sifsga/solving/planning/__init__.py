"""`plan`: the planner's defaults and recommendation, on the searches of `solve`."""
