"""Writing a file so that it is either whole and new, or untouched."""

import os
import stat
from contextlib import suppress

from fcfc.errors import FcfcError


def replace_file(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the target, then rename. A link is followed, and permissions are kept."""
    target = os.path.realpath(path)
    folder, name = os.path.split(target)
    draft = os.path.join(folder, f".{name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        existing = os.stat(target) if os.path.exists(target) else None
        if existing and not stat.S_ISREG(existing.st_mode):
            raise FcfcError(f"{os.fspath(path)}: cannot write: not a regular file")
        if existing and not os.access(target, os.W_OK):
            raise FcfcError(f"{os.fspath(path)}: cannot write: the file is read-only")
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if existing:
            os.chmod(draft, stat.S_IMODE(existing.st_mode))
        os.replace(draft, target)
    except OSError as error:
        raise FcfcError(f"{os.fspath(path)}: cannot write: {error.strerror}") from None
    finally:
        with suppress(OSError):
            os.unlink(draft)
