"""The flow-shop solver's compiled code. It reads no clock and starts no threads."""
