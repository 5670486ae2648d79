"""The error that the command lines print as one line, with no traceback."""


class InputError(ValueError):
    """The user's file, key or argument is at fault; the message names it and the cause."""
