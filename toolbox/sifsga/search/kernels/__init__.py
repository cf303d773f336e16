"""Compiled code that search engines share. It reads no clock and starts no threads."""
