"""Reading text as people save it, and writing files whole or not at all."""

import errno
import itertools
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import platformdirs

from physics.core.encodings import decoded
from physics.core.errors import InputError, RunError

MAX_FILE_BYTES = 1_000_000
# Virus scanners and indexers hold a file for a moment; a spreadsheet or a player holds it for good.
_PAUSES_SECONDS = (0.02, 0.08, 0.2)
_HELD = "another program has it open, or it is locked"


def read_text(path: Path) -> str:
    """The text of a UTF-8, UTF-16 or Windows-1252 file, with plain line ends."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: this is not a file. Name a file to open.")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the name and permissions.") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path}: larger than the limit of 1 MB. Is this the right file?")
    return decoded(data, path)


def check_writable(path: Path) -> None:
    """Fail now, rather than after the work is done."""
    _scratch_beside(path).unlink()
    final = path.resolve()
    try:
        # This changes nothing, but Windows refuses it for a file that it would refuse to replace.
        _patiently(lambda: final.rename(final))
    except OSError as error:
        if _is_held(error):
            raise InputError(f"{path}: {_HELD}. Close it there, or use another name.") from None


@contextmanager
def replacing(path: Path, keep_work: bool = True) -> Iterator[Path]:
    """Yield a scratch file with `path`'s suffix, which becomes `path` only if all goes well.

    If the work is finished but `path` cannot be replaced, the RunError says where it was kept.
    """
    scratch, final = _scratch_beside(path), path.resolve()
    is_kept = False
    try:
        yield scratch
        with suppress(OSError):  # there may be no earlier file, or no modes on this disk
            shutil.copymode(final, scratch)
        try:
            _patiently(lambda: scratch.replace(final))
        except OSError as error:
            is_kept = keep_work and scratch.exists()
            cause = _HELD if _is_held(error) else error.strerror
            outcome = (
                f"The finished work is saved as {_set_aside(scratch, final)} instead."
                if is_kept
                else "Nothing was saved; try again, or use another name."
            )
            raise RunError(f"{path}: could not be replaced ({cause}). {outcome}") from None
    except OSError as error:
        remedy = "Free some space or choose another folder"
        if isinstance(error, PermissionError | FileNotFoundError):
            remedy = "Choose another folder"
        raise RunError(
            f"{path}: writing failed ({error.strerror or error}). {remedy}; any earlier file is "
            "untouched."
        ) from None
    finally:
        if not is_kept:
            with suppress(OSError):  # which would hide the first fault
                scratch.unlink()


def write_text(path: Path, text: str) -> None:
    """The caller still has the text after a failure, so no second copy is left lying about."""
    with replacing(path, keep_work=False) as scratch:
        scratch.write_text(text, encoding="utf-8")


def _scratch_beside(path: Path) -> Path:
    try:
        final = path.resolve()  # write through a link, not over it
        if final.exists() and not (final.is_file() and os.access(final, os.W_OK)):
            raise InputError(f"{path}: this is not a file that can be written. Use another name.")
        scratch = final.with_name(f".cmglab-{uuid.uuid4().hex[:8]}{path.suffix}")
        scratch.touch(exist_ok=False)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}). Choose a folder you can write to."
        ) from None
    return scratch


def _is_held(error: OSError) -> bool:
    return isinstance(error, PermissionError) or error.errno in (errno.EBUSY, errno.ETXTBSY)


def _patiently(move: Callable[[], object]) -> None:
    for pause in _PAUSES_SECONDS:
        with suppress(PermissionError):
            move()
            return
        time.sleep(pause)
    move()


def _set_aside(scratch: Path, final: Path) -> Path:
    """Give it the first free name of run-2.csv, run-3.csv and so on. Returns where it now is."""
    names = (final.with_stem(f"{final.stem}-{number}") for number in itertools.count(2))
    try:
        return scratch.rename(next(name for name in names if not os.path.lexists(name)))
    except OSError:
        return scratch


def cache_root() -> Path:
    return Path(os.environ.get("CMGLAB_CACHE") or platformdirs.user_cache_dir("cmglab"))
