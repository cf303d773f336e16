"""The compiled rule of timing: from a sequence to the times of its operations."""
