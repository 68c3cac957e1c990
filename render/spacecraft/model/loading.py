"""A model's shape, read in another process and then kept in memory and on disk."""

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from physics.core.errors import InputError, RunError
from physics.core.files import cache_root, replacing
from physics.core.types import Floats
from physics.scenario.model import Scenario
from physics.scenario.model_file import STAND_IN, ModelFile, PlacedModel

CONVERTER = Path(__file__).with_name("converting.py")
PATIENCE_SECONDS = 120
_SHAPES_KEPT = 20


@dataclass(frozen=True, eq=False)
class Shape:
    points: Floats
    """In the file's own axes and units."""
    faces: NDArray[np.int_]
    colours: Floats
    """One row for each face, from 0 to 1. Negative where the file gives none."""


@lru_cache(maxsize=4)
def load_shape(file: ModelFile) -> Shape | str:
    """The shape, or a message that says why there is none. A large file takes seconds."""
    kept = _cache_path(file)
    with suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return _saved_shape(kept)
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            converted = Path(folder) / "shape.npz"
            if not (fault := _convert(file.path, converted)):
                _keep(converted, kept)
                return _saved_shape(converted)
    except OSError as error:
        fault = f"could not be read ({error.strerror}); check that the disk has room"
    return f"spacecraft.model: {file.path.name!r:.80} {fault}. {STAND_IN}"


def model_faults(scenarios: Iterable[Scenario]) -> list[str]:
    """Why any of their models cannot be read. One that is not even found is among the warnings."""
    models = [it.model for it in scenarios if isinstance(it.model, PlacedModel)]
    shapes = map(load_shape, dict.fromkeys(model.file for model in models))
    return [shape for shape in shapes if isinstance(shape, str)]


def _convert(source: Path, output: Path) -> str:
    """What went wrong, if anything."""
    if not os.access(source, os.R_OK):
        return "cannot be opened; check its permissions"
    try:
        child = subprocess.run(
            [sys.executable, "-P", CONVERTER, source, output],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
            errors="replace",
            timeout=PATIENCE_SECONDS,
        )
    except subprocess.TimeoutExpired:
        return f"was not read in {PATIENCE_SECONDS} s; export it again, more coarsely"
    if child.returncode == 0 and output.exists():
        return ""
    refusal = child.stdout.partition("REFUSED ")[2].strip()
    return refusal or "is damaged, or is not what its name says; export it again"


def _saved_shape(path: Path) -> Shape:
    with path.open("rb") as file, np.load(file) as saved:
        return Shape(saved["points"], saved["faces"], saved["colours"])


def _cache_path(file: ModelFile) -> Path:
    name = hashlib.sha256(ascii(file).encode() + CONVERTER.read_bytes()).hexdigest()[:24]
    return cache_root() / "models" / f"{name}.npz"


def _keep(converted: Path, kept: Path) -> None:
    with suppress(OSError, InputError, RunError):  # which costs only time, at the next start
        kept.parent.mkdir(parents=True, exist_ok=True)
        with replacing(kept, keep_work=False) as scratch:
            shutil.copyfile(converted, scratch)
        for old in sorted(kept.parent.iterdir(), key=os.path.getmtime)[:-_SHAPES_KEPT]:
            old.unlink()
