"""The one exception that callers need to catch."""


class MonocoreError(ValueError):
    """A refusal. Its message names the cause and, where there is one, the remedy."""
