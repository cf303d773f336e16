"""`solve` and `plan`: choose a search for a shop, watch it, and rank its front."""
