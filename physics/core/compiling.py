"""The decorators that hand arithmetic to numba, and a cache that cannot go stale."""

import atexit
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from physics.core.files import cache_root
from physics.core.helpers import ANY_ARGUMENTS, call_through

Function = TypeVar("Function", bound=Callable[..., Any])
OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_CACHES_KEPT = 8
_OWN_CACHE = "cmglab-kernels-"

# Level 3 copies the plant's loop for each choice of drive, and is slower to compile and to run.
os.environ.setdefault("NUMBA_OPT", "2")
numba.config.reload_config()


def inlined(function: Function) -> Function:
    """A plain Python function that kernels may call too."""
    call_through(function, lambda *_: function, ANY_ARGUMENTS)
    return function


def checked(function: Function) -> Function:
    """As `inlined`, but an index out of range is an error. For laws and controllers."""
    call_through(function, lambda *_: function, ANY_ARGUMENTS, checks_bounds=True)
    return function


def kernel(function: Function, **options: Any) -> Function:
    """Compiled on first use and cached on disk. It lets other threads run meanwhile."""
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder())
    try:
        decorate = numba.njit(cache=True, nogil=True, error_model="numpy", **options)
        return cast(Function, decorate(function))
    finally:
        numba.config.CACHE_DIR = usual


def borrowing_kernel(function: Function) -> Function:
    """A kernel that makes no array. Neither it nor what it calls counts references to its own."""
    return kernel(function, _nrt=False)


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def fingerprint(package: Path) -> str:
    """A hash of the code that kernels share.

    numba notices an edit to a kernel's own file, but not to a function or record layout that
    it takes from another. Laws and controllers are hashed apart, in `engine/stages.py`.
    """
    sources = {path: path.read_bytes() for path in sorted(package.rglob("*.py"))}
    shared = [
        source
        for path, source in sources.items()
        if path.parent.name == "engine" or b"\n@inlined" in source or b"import numba" in source
    ]
    return digest([numba.__version__.encode(), *shared])


def is_cache_shared() -> bool:
    """False if this process has had to make a cache of its own."""
    return not cache_folder().name.startswith(_OWN_CACHE)


@cache
def cache_folder() -> Path:
    root = cache_root() / "kernels"
    folder = root / fingerprint(Path(__file__).parents[1])
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        os.utime(folder)
        for old in sorted(root.iterdir(), key=os.path.getmtime)[:-_CACHES_KEPT]:
            shutil.rmtree(old, ignore_errors=True)
    except OSError:  # a read-only home costs a compile at each start, and nothing else
        folder = Path(tempfile.mkdtemp(prefix=_OWN_CACHE))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder
