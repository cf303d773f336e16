"""The compiled parts of the job-shop solver."""
