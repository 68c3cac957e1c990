"""Recording speed, the overlap of encoding with drawing, and peak memory.

Run from the repository's root: python benchmarks/video.py. Exits 1 if a target is missed.
With --speed-only it leaves out memory, which takes minutes.
"""

import multiprocessing
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path

from PIL.Image import Image

from lessons import load_scenario
from physics import simulate
from physics.history import History
from render.graphics_check import check_opengl
from render.video import VideoSettings, plan_recording, record

SETTINGS = VideoSettings(end=30, speed=10)
MOST_SECONDS_A_FRAME = 0.12
MOST_GROWTH = 0.10


def seconds_a_frame(history: History, path: Path) -> tuple[float, float]:
    """The whole of `record`, with its setting up: by the clock, and summed over every core."""
    began, used = time.perf_counter(), time.process_time()
    frames = record([history], path, SETTINGS).frames
    return (time.perf_counter() - began) / frames, (time.process_time() - used) / frames


def overlap(history: History, path: Path) -> tuple[float, float, float]:
    """Seconds a frame: drawing alone, encoding alone, and drawing's wait for the encoder."""
    from render.video.encoder import encode
    from render.video.frames import Studio

    plan = plan_recording([history], path, SETTINGS)
    with closing(Studio([history], plan)) as studio:
        drawn = (studio.frame(plan.time_of(index)) for index in range(plan.frames))
        frames = list(islice(drawn, 1))  # The first compiles the shaders.
        began = time.perf_counter()
        frames += drawn
        drawing = (time.perf_counter() - began) / (plan.frames - 1)

        began = time.perf_counter()
        encode(frames, path, SETTINGS.size, SETTINGS.fps)
        encoding = (time.perf_counter() - began) / plan.frames

        spent: list[float] = []

        def timed(index: int) -> Image:
            began = time.perf_counter()
            frame = studio.frame(plan.time_of(index))
            spent.append(time.perf_counter() - began)
            return frame

        began = time.perf_counter()
        encode(map(timed, range(plan.frames)), path, SETTINGS.size, SETTINGS.fps)
        waiting = (time.perf_counter() - began - sum(spent)) / plan.frames
    return drawing, encoding, waiting


def peak_megabytes(path: Path, slowing: float) -> float:
    import resource

    history = simulate(load_scenario("kwon-svd"))
    record([history], path, replace(SETTINGS, end=20, speed=SETTINGS.speed / slowing))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def memory_is_flat(path: Path) -> bool:
    peaks = []
    for slowing in (1, 10):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            peaks.append(fresh.submit(peak_megabytes, path, slowing).result())
    short, long = peaks
    growth = long / short - 1
    print(
        f"{path.suffix} peak: {short:.0f} MB for 60 frames, {long:.0f} MB for 600 ({growth:+.1%})"
    )
    return growth <= MOST_GROWTH


def main() -> int:
    print(check_opengl())
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"video{suffix}") for suffix in (".mp4", ".webm", ".gif")]
        # Memory first, while this process is small: on Linux a child inherits its parent's peak.
        with_memory = sys.platform != "win32" and "--speed-only" not in sys.argv
        met = [memory_is_flat(path) for path in paths if with_memory]
        history = simulate(load_scenario("kwon-svd"))
        record([history], Path(folder, "warm.png"), SETTINGS)
        paces = [seconds_a_frame(history, path) for path in paths]
        for path, (pace, processor) in zip(paths, paces, strict=True):
            print(f"{path.suffix} at 720p: {pace:.3f} s a frame ({processor:.3f} s of CPU)")
        drawing, encoding, waiting = overlap(history, paths[0])
    print(f"A frame: drawing {drawing:.4f} s, encoding {encoding:.4f} s, waiting {waiting:.4f} s")
    met += [paces[0][0] <= MOST_SECONDS_A_FRAME, waiting < encoding / 2]
    print("Every target is met." if all(met) else "A target is missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
