"""The error and the warning that the command lines print as one line, with no traceback."""

import errno
import warnings

# What loaders and allocators say when they are refused memory.
REFUSALS = "failed to map segment", "Cannot allocate memory", "bad_alloc", "malloc of size"


class InputError(ValueError):
    """A file, key or argument of the user's is at fault.

    Parameters
    ----------
    *args
        As for `ValueError`: a message, which names the input and the cause.

    References
    ----------
    docs/guides/own-data.md says which inputs are accepted.

    Examples
    --------
    >>> from sparse_hearing import InputError, learn
    >>> try:
    ...     learn([])
    ... except InputError as error:
    ...     print(error)
    sources: give at least one file, folder or array to learn from
    """


class Note(UserWarning):
    """Something that was assumed or left out. Only these are shown to the user, and never a library's warnings."""


def warn(message: str) -> None:
    warnings.warn(message, Note, stacklevel=2)


def is_lack_of_memory(error: BaseException | None) -> bool:
    """Libraries wrap the system's refusal in errors of their own, so the whole chain is searched."""
    while error is not None:
        if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
            return True
        if not isinstance(error, InputError) and any(words in str(error) for words in REFUSALS):
            return True
        error = error.__cause__ or error.__context__
    return False
