"""The torques of bearings: friction and stops. Each acts on a bearing, and back on the body.

A sliding bearing gets its full friction. One at rest gets whatever keeps it at rest, up to its dry
friction, or without limit against a stop. An impact is the same sum, made in rates.
"""

import math

import numpy as np

from physics.core.compiling import inlined
from physics.core.matrices import Mat
from physics.core.types import Bearing, Bearings, Craft, Devices, Floats, Modes, Tick
from physics.core.vectors import ZERO, Vec, dot, put, vec
from physics.engine.layout import Layout
from physics.engine.plant import fall_behind, response
from physics.engine.records import BEARING


@inlined
def _fit(bearing: Bearing, rate: int, inertia: float, friction: float, drag: float) -> None:
    bearing.rate, bearing.inertia, bearing.rotor = rate, inertia, -1
    bearing.lowest, bearing.highest = -math.inf, math.inf
    if inertia:  # a rate drive's gimbal has none
        bearing.friction, bearing.drag = friction / inertia, drag / inertia


@inlined
def bearings_of(craft: Craft, tick: Tick, devices: Devices, at: Layout) -> Bearings:
    """Those that have friction or stops. A failed part is braked, so its friction is moot."""
    bearings, count = np.zeros(2 * len(devices) + 1, BEARING), 0
    for i in range(len(devices)):
        device = devices[i]
        friction, drag = (
            device.working * device.gimbal_friction,
            device.working * device.gimbal_drag,
        )
        if friction or drag or device.lowest_angle > -math.inf:
            bearing, count = bearings[count], count + 1
            _fit(bearing, at.gimbal_rates + i, device.gimbal_inertia, friction, drag)
            bearing.lowest, bearing.highest = device.lowest_angle, device.highest_angle
            bearing.angle, bearing.is_free = at.gimbal_angles + i, device.gimbal_is_free
            put(bearing.axis, vec(device.gimbal_axis))
        friction, drag = device.wheel_friction, device.wheel_drag
        if (friction or drag) and tick.time < device.stop_time:
            bearing, count = bearings[count], count + 1
            _fit(bearing, at.wheel_speeds + i, device.wheel_inertia, friction, drag)
            bearing.rotor, bearing.is_free = i, device.wheel_is_free

    axis, k = vec(craft.table_axis), 0
    if dot(axis, axis) and (craft.table_friction or craft.table_drag):
        # The body rate's largest component stands for the table's rate, and its push is a torque.
        for other in range(3):
            k = other if abs(axis[other]) > abs(axis[k]) else k
        bearing, count = bearings[count], count + 1
        _fit(bearing, at.rate + k, 1.0, craft.table_friction, craft.table_drag / abs(axis[k]))
        bearing.is_table = True
        put(bearing.axis, -math.copysign(1.0, axis[k]) * axis)
    return bearings[:count]


@inlined
def note_senses(bearings: Bearings, state: Floats) -> None:
    """Which bearings slide in the coming step, and which rest."""
    for bearing in bearings:
        rate = state[bearing.rate]
        bearing.sense = math.copysign(1.0, rate) if rate else 0.0
        bearing.is_at_lowest = not rate and state[bearing.angle] <= bearing.lowest
        bearing.is_at_highest = not rate and state[bearing.angle] >= bearing.highest


@inlined
def bound_push(bearing: Bearing, sliding: float, holding: float) -> None:
    """A sliding bearing is pushed by `sliding`, and one at rest by up to `holding` either way."""
    bearing.least = -math.inf if bearing.is_at_highest else sliding - (not bearing.sense) * holding
    bearing.most = math.inf if bearing.is_at_lowest else sliding + (not bearing.sense) * holding


@inlined
def _change(bearing: Bearing, push: float, body: Vec, at: Layout) -> float:
    """What a push and the body's motion together add to a bearing's motion."""
    if bearing.is_table:
        return body[bearing.rate - at.rate]
    return push - dot(vec(bearing.axis), body) if bearing.is_free else push


@inlined
def _find_pushes(bearings: Bearings, body: Vec, at: Layout, motion: Floats) -> Vec:
    """Projected Gauss-Seidel: each bearing in turn is brought to rest, within its bounds."""
    for _ in range(200):
        moved, largest = 0.0, 0.0
        for bearing in bearings:
            left = motion[bearing.rate] + _change(bearing, bearing.push, body, at)
            wish = bearing.push - left / _change(bearing, 1.0, vec(bearing.recoil), at)
            push = min(max(wish, bearing.least), bearing.most)
            body += (push - bearing.push) * vec(bearing.recoil)
            moved, largest = max(moved, abs(push - bearing.push)), max(largest, abs(push))
            bearing.push = push
        if moved <= 1e-14 * largest:
            break
    return body


@inlined
def add_pushes(
    craft: Craft,
    devices: Devices,
    modes: Modes,
    bearings: Bearings,
    at: Layout,
    mass: Mat,
    outside: Vec,
    motion: Floats,
) -> None:
    """Add the bearings' pushes and an outside torque to a slope, or in an impact to a state."""
    for bearing in bearings:
        if bearing.rotor >= 0:
            put(bearing.axis, vec(devices[bearing.rotor].spin))
        put(bearing.recoil, response(craft, mass, -bearing.inertia * vec(bearing.axis)))
        bearing.push = 0.0
    body = _find_pushes(bearings, response(craft, mass, outside), at, motion)

    put(motion, vec(motion, at.rate) + body, at.rate)
    fall_behind(devices, modes, at, body, motion)
    for bearing in bearings:
        is_held = bearing.least < bearing.push < bearing.most  # then it rests exactly, not nearly
        if not bearing.is_table:
            motion[bearing.rate] = 0.0 if is_held else motion[bearing.rate] + bearing.push
        elif is_held:
            put(motion, ZERO, at.rate)
