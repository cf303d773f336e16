"""A shop that is under way: what is fixed, and the smaller shop that is left."""
