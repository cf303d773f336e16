"""The ways to improve the front. Each plans tasks that start from the front as it is then."""
