"""Whether a disk is full."""

import errno
import os
import tempfile
from pathlib import Path

from sparse_hearing.errors import InputError


def check_room(folder: Path, size: int) -> None:
    """By writing `size` bytes, since the count of free ones knows no quota, and some network disks give none."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    try:
        with tempfile.TemporaryFile(dir=existing) as file:
            file.write(os.urandom(size))
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise InputError(
                f"the disk that holds {folder} is full ({error.strerror}); make room, and type the same command"
            ) from None
