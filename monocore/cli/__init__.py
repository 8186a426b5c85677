"""The command line."""

from monocore.cli.commands import main

__all__ = ["main"]
