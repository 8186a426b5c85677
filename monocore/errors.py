"""The one exception that callers need to catch, and the one warning."""

import warnings


class MonocoreError(ValueError):
    """A refusal. Its message names the cause and, where there is one, the remedy."""


class MonocoreWarning(UserWarning):
    """Something that was asked for had no effect, or could not be drawn."""


def warn(message: str) -> None:
    warnings.warn(message, MonocoreWarning, stacklevel=3)


def warn_unused(reason: str, **given: object) -> None:
    """Of the options that are true here, which means that they were given."""
    if names := [name for name, is_given in given.items() if is_given]:
        message = f"{' and '.join(names)} had no effect: {reason}."
        warnings.warn(message, MonocoreWarning, stacklevel=3)
