"""What is optimised: the flow shop, its generators, and the MaF test functions."""
