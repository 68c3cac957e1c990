"""Where a label goes: beside its point, inside the view, clear of other labels and of arrows."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from physics.core.types import Floats
from render.common.spreading import Stroke
from render.common.sprites import EDGE, Box

POINTERS = "→↗↑↖←↙↓↘"
_TURNS = [math.radians(degrees) for degrees in (0, 45, -45, 90, -90, 135, -135, 180)]
_COVERING, _STAYING = 3, 12
"""Beside 1 for each step from the side preferred: the cost of covering a twelfth of an arrow, and
the gain from not moving."""
_UNMOVED_PIXELS = 3
_ALONG = np.linspace(0, 1, 13)[:, None, None]

Pixel = tuple[float, float]
_Choice = tuple[float, Box]
"""A place and its cost."""


def _points_along(ends: Floats) -> Floats:
    """Their x in one row and their y in another."""
    return (ends[:, 0] + _ALONG * (ends[:, 1] - ends[:, 0])).reshape(-1, 2).T


def _covered(box: Box, points: Floats) -> int:
    across = np.abs(points[0] - box.x - box.width / 2) < box.width / 2
    down = np.abs(points[1] - box.y - box.height / 2) < 0.4 * box.height
    return int(np.count_nonzero(across & down))


def _favouring(last: Box, choices: Iterator[_Choice]) -> Iterator[_Choice]:
    """The choices, still cheapest first, with a discount for the one that is by the last place."""
    seen, moves = [], []
    for choice in choices:
        seen.append(choice)
        moves.append(math.dist(choice[1][:2], last[:2]))
        if moves[-1] <= _UNMOVED_PIXELS:  # as most are, so the other places are seldom worked out
            break
    if min(moves, default=math.inf) < 0.6 * last.height:
        cost, box = seen.pop(moves.index(min(moves)))
        seen.append((cost - _STAYING, box))
    return chain(sorted(seen), choices)


class Room:
    """What is left of a view as labels are put into it."""

    def __init__(
        self,
        width: int,
        height: int,
        taken: Sequence[Box],
        arrows: Sequence[Stroke],
        guides: Floats,
    ) -> None:
        """`guides` holds the two ends of each, in pixels. Optional labels may lie on them."""
        self.width, self.height, self.taken = width, height, list(taken)
        ends = np.array([stroke[1:5] for stroke in arrows]).reshape(-1, 2, 2)
        self._on_arrows = _points_along(ends)
        self._on_any = _points_along(np.concatenate([ends, guides]))

    def holds(self, x: float, y: float) -> bool:
        return 0 <= x <= self.width and 0 <= y <= self.height

    def beside(
        self,
        point: Pixel,
        way: Pixel,
        size: tuple[int, int],
        gap: float,
        optional: bool,
        last: Box | None,
    ) -> Box | None:
        """The best free box that stands off a point, or None if there is none near it.

        `way` is the side preferred, of length up to one. An optional label takes that or none.
        A place by the `last` is favoured, so that a label does not flit from side to side.
        """
        choices = islice(self._choices(point, way, size, gap), 1 if optional else None)
        best, least = None, math.inf
        for cost, box in _favouring(last, choices) if last else choices:
            if cost >= least:
                break
            if not any(box.overlaps(other) for other in self.taken):
                covered = _covered(box, self._on_arrows if optional else self._on_any)
                if cost + _COVERING * covered < least and not (optional and covered):
                    best, least = box, cost + _COVERING * covered
        return best

    def _choices(
        self, point: Pixel, way: Pixel, size: tuple[int, int], gap: float
    ) -> Iterator[_Choice]:
        width, height = size
        if width + 2 * EDGE > self.width or height + 2 * EDGE > self.height:
            return
        bearing = math.atan2(way[1], way[0])
        around = [(math.cos(bearing + turn), math.sin(bearing + turn)) for turn in _TURNS]
        near = [(gap, it) for it in (way, *around[1:])]
        far = [(gap + rows * height, it) for rows in (0.7, 1.4) for it in around]
        for cost, (apart, (right, down)) in enumerate(near + far):
            # Out to the box's edge, so that a long label clears its point on a slant as well.
            edge = math.hypot(right, down) / max(abs(right), abs(down), 1e-9)
            x = point[0] + right * (edge * width / 2 + apart) - width / 2
            y = point[1] + down * (edge * height / 2 + apart) - height / 2
            x = max(min(x, self.width - width - EDGE), EDGE)
            y = max(min(y, self.height - height - EDGE), EDGE)
            yield cost, Box(round(x), round(y), width, height)

    def at_edge(self, point: Pixel, start: Pixel) -> tuple[Pixel, str]:
        """Where the line from `start` to a point outside leaves the view, and which way it runs."""
        x, y = start if self.holds(*start) else (self.width / 2, self.height / 2)
        right, down = point[0] - x, point[1] - y
        share = min(
            ((side if way > 0 else 0) - at) / way
            for at, way, side in ((x, right, self.width), (y, down, self.height))
            if way
        )
        pointer = POINTERS[round(math.atan2(-down, right) / (math.pi / 4)) % 8]
        return (x + share * right, y + share * down), pointer
