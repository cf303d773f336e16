"""The `sifsga` command."""

from sifsga.cli.commands import main

__all__ = ["main"]
