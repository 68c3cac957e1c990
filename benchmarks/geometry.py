"""Times the singularity geometry and the momentum view: python -m benchmarks.geometry"""

import time
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pyvista as pv

from physics import geometry
from render.momentum.surfaces import build_surfaces
from render.momentum_scene import MomentumScene
from render.theme import DARK
from tests.physics.geometry_arrays import pyramid, roof
from tests.render.momentum_snapshots import snapshot_of


def report(
    name: str,
    work: Callable[[Any], object],
    cases: Iterable[Any],
    clock: Callable[[], float] = time.thread_time,
) -> None:
    """The first case only warms up."""
    times = []
    for case in cases:
        start = clock()
        work(case)
        times.append(1e3 * (clock() - start))
    print(f"{name:<48}{np.median(times[1:]):>9.2f}{max(times[1:]):>9.2f}")


def main() -> None:
    print(f"{'milliseconds':<48}{'median':>9}{'worst':>9}")
    skews = np.linspace(10, 85, 16)
    report("Surfaces, 4-pyramid, skew 15 to 85", build_surfaces, [pyramid(4, s) for s in skews])
    report("Surfaces, roof, 15 to 85", build_surfaces, [roof(s) for s in skews])
    for sides in (6, 8, 16):
        arrays = [pyramid(sides, skew) for skew in (50, 53, 55, 57)]
        report(f"Surfaces, {sides}-pyramid", build_surfaces, arrays)

    random = np.random.default_rng(0)
    states = [pyramid().turned_to(angles) for angles in random.uniform(-np.pi, np.pi, (100, 4))]
    report("Loop map, random states", geometry.null_loops, states)
    singular = [pyramid().turned_to(preset.angles) for preset in geometry.presets(pyramid())]
    report("Loop map, the presets", geometry.null_loops, singular[:1] + singular)
    report("classify", lambda state: geometry.classify(state, 0.3), states)
    report("null_step of 0.05 rad", lambda state: geometry.null_step(state, 0.05), states)
    report("is_reachable", lambda it: geometry.is_reachable(pyramid(), 1.3 * it.momentum), states)
    report("reach", lambda state: geometry.reach(state, state.momentum), states[:8])

    plotter = pv.Plotter(off_screen=True, window_size=(800, 600))
    scene = MomentumScene(plotter, DARK)
    scene.set_smooth(False)
    snapshots = [
        snapshot_of(pyramid().turned_to(np.array([-d, 0, d, 0]))) for d in np.linspace(0, 1.5, 25)
    ]
    scene.update(snapshots[0])
    plotter.show(auto_close=False)

    def frame(snapshot: Any) -> None:
        scene.update(snapshot)
        plotter.render()
        plotter.render_window.WaitForCompletion()

    def turning(snapshot: Any) -> None:
        plotter.camera.Azimuth(2)
        frame(snapshot)

    report("Frame at 800x600, envelope (wall clock)", frame, snapshots, time.perf_counter)
    scene.configure(internal=True, ellipsoid=True, depth_cues=True)
    report("Frame at 800x600, all sheets (wall clock)", frame, snapshots, time.perf_counter)
    report("The same with the camera moving", turning, snapshots, time.perf_counter)
    scene.configure(near_tip=True)
    report("Frame at 800x600, near the tip (wall clock)", frame, snapshots, time.perf_counter)
    scene.configure(near_tip=False)
    report("Scene update alone", scene.update, snapshots)
    report("Pick", lambda x: scene.pick(x, 300), range(300, 500, 20))
    plotter.close()


if __name__ == "__main__":
    main()
