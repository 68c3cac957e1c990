"""Times the real window against its targets: python -m benchmarks.window

It needs a screen of at least 1600x900, and asks Mesa for software rendering.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.report import Row, print_rows


def trial(*arguments: str, cache: str = "") -> dict[str, float]:
    """A trial's figures. Its times of day come back as seconds since its process was started."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {"CMGLAB_CONFIG": folder, "LIBGL_ALWAYS_SOFTWARE": "1", "QT_FONT_DPI": "96"}
        environment |= {"CMGLAB_CACHE": cache} if cache else {}
        command, began = [sys.executable, "-m", "benchmarks.window_trials", *arguments], time.time()
        result = subprocess.run(
            command, env=os.environ | environment, capture_output=True, text=True
        )
    if result.returncode or not result.stdout:
        sys.exit(f"The trial {arguments[0]} failed:\n{result.stderr}")
    figures = json.loads(result.stdout.splitlines()[-1])
    return {name: value - began if value > began else value for name, value in figures.items()}


def starting() -> Iterator[Row]:
    for package in ("cli", "gui", "lessons", "physics", "render"):  # as an installer does
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    with tempfile.TemporaryDirectory() as cache:
        cold = trial("start", "--pick", cache=cache)  # and by its end, all is compiled
        pairs = [(trial("bare_start"), trial("start", cache=cache)) for _ in range(4)]
    bare, warm = (min(one["first_frame"] for one in runs) for runs in zip(*pairs, strict=True))
    measured = f"{warm / bare:.2f}x ({warm:.2f} s; bare {bare:.2f} s)"
    yield "Start to first frame, warm", measured, "1.8x a bare window", warm <= 1.8 * bare
    measured = f"{cold['flying']:.1f} s (first frame at {cold['first_frame']:.1f} s)"
    yield "First start, to flying", measured, "8 s", cold["flying"] <= 8
    measured = f"{cold['compiles']:.0f} compiles; the slowest took {cold['slowest']:.2f} s"
    what = "Picking each law and scenario, a minute after the first start"
    yield what, measured, "no compile", cold["compiles"] == 0
    yield (
        "Longest stall while compiling",
        f"{cold['stall']:.2f} s",
        "1 s (ours)",
        cold["stall"] <= 1,
    )


def frames() -> Iterator[Row]:
    bare, ours = trial("bare_frames")["frame"], trial("playing")
    frame = ours["frame"]
    measured = f"{frame / bare:.2f}x ({1e3 * frame:.1f} ms; empty {1e3 * bare:.1f} ms)"
    yield "Frame time while playing", measured, "1.6x an empty window", frame <= 1.6 * bare
    yield "Frames a second while playing", f"{1 / frame:.0f}", "20", 1 / frame >= 20
    yield (
        "Paused and untouched",
        f"{ours['idle_share']:.2%} of a core",
        "2%",
        ours["idle_share"] < 0.02,
    )


def hands() -> Iterator[Row]:
    usual, everything = trial("dragging"), trial("dragging", "--everything")
    bare, latency = trial("bare_frames")["frame"], usual["with_queue"]
    measured = f"{latency / bare:.1f}x ({1e3 * latency:.0f} ms; empty {1e3 * bare:.1f} ms)"
    what = "Hand to new frame while dragging, 95%"
    yield what, measured, "3.5x an empty window's frame", latency <= 3.5 * bare
    yield "Frames a second while dragging", f"{usual['rate']:.0f}", "15", usual["rate"] >= 15
    yield (
        "The same with all sheets, section, landscape and loops",
        f"{everything['rate']:.0f}",
        "15",
        everything["rate"] >= 15,
    )
    for what in ("tip", "dot"):
        rate = trial("dragging_with_landscape", f"--{what}")["rate"]
        yield f"Dragging the {what} with the landscape open", f"{rate:.0f}", "15", rate >= 15
    redraw = trial("what_if")
    measured = f"{1e3 * redraw['median']:.0f} ms (worst {1e3 * redraw['worst']:.0f})"
    yield "Changed Kwon gain to new run on screen", measured, "250 ms", redraw["median"] <= 0.25


def painting() -> Iterator[Row]:
    trial("painting")  # compiles, if that is still to do
    fill, stall = map(trial("painting").__getitem__, ("fill", "stall"))
    yield "Painting the envelope, slowest of four laws", f"{fill:.2f} s", "2 s", fill <= 2
    yield "Longest stall while painting", f"{1e3 * stall:.0f} ms", "250 ms (ours)", stall <= 0.25


def memory() -> Iterator[Row]:
    sizes = trial("memory")
    for key, name in (("median", "the median scenario"), ("most", "the largest scenario")):
        yield f"Memory with {name}", f"{sizes[key]:.0f} MB", "700 MB", sizes[key] < 700
    for key, name in (("play", "an hour of free play at 50x"), ("switch", "200 scenario switches")):
        early, late = sizes[f"{key}_early"], sizes[f"{key}_late"]
        yield (
            f"Memory over {name}",
            f"{early:.0f} to {late:.0f} MB",
            "flat (5%)",
            late <= 1.05 * early,
        )


def rows(*parts: str) -> Iterator[Row]:
    for part in parts or ("starting", "frames", "hands", "painting", "memory"):
        yield from globals()[part]()


if __name__ == "__main__":
    sys.exit(print_rows(rows(*sys.argv[1:])))
