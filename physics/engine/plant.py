"""The equations of motion, and their integration by fixed-step RK4.

One set of equations serves every model. Each gimbal and each wheel is either free, under a given
torque, or has a given acceleration; the latter adds its inertia to the body's. A rate drive is the
case of given accelerations and massless gimbals. The equations are set out in docs/model.md.
"""

import math
from typing import Any

from physics.core.compiling import inlined
from physics.core.matrices import Mat, mat, outer, solve
from physics.core.quaternions import multiply, quat
from physics.core.types import Commands, Craft, Devices, Floats, Modes, Tick
from physics.core.vectors import Vec, cross, dot, put, vec
from physics.engine.layout import Layout, layout
from physics.hardware import drives


@inlined
def _tracking(at: Layout, x: Floats, i: int) -> drives.Tracking:
    return drives.Tracking(
        x[at.gimbal_angles + i] - x[at.servo_angles + i],
        x[at.gimbal_rates + i] - x[at.servo_rates + i],
    )


@inlined
def _tracking_servo(
    craft: Craft, devices: Devices, i: int, commands: Commands, at: Layout, x: Floats, slope: Floats
) -> float:
    """The one drive with states of its own, whose slopes this also sets."""
    device = devices[i]
    other = device.twin if devices[device.twin].working else i
    own, twin = _tracking(at, x, i), _tracking(at, x, other)
    feedback = drives.tracking_feedback(craft, own)
    if other != i:
        feedback += drives.twin_feedback(craft, twin, x[at.sync_integrals + i])
    slope[at.servo_angles + i] = x[at.servo_rates + i]
    slope[at.servo_rates + i] = commands.gimbal_torque / device.gimbal_inertia
    slope[at.sync_integrals + i] = own.angle_error - twin.angle_error
    slope[at.disturbance_estimates + i] = craft.adaptation * feedback
    return drives.tracking_servo(device, commands, feedback, x[at.disturbance_estimates + i])


@inlined
def ideal_slope(
    craft: Craft,
    tick: Tick,
    devices: Devices,
    modes: Modes,
    held: Any,
    x: Floats,
    slope: Floats,
) -> Mat:
    """Fills in `slope`, and returns the inertia with which the body answers a torque."""
    joint_axes, commands = held[0], held[1]
    at = layout(len(devices), len(modes))
    w, mass = vec(x, at.rate), mat(craft.hub_inertia)
    total, torque = mass @ w, vec(tick.external)

    for i in range(len(devices)):
        device, command = devices[i], commands[i]
        s, t = joint_axes(devices, i, x, at.gimbal_angles)
        g, rate = vec(device.gimbal_axis), x[at.gimbal_rates + i]
        speed = x[at.wheel_speeds + device.rotor]
        Iw, Js = device.wheel_inertia, device.spin_inertia
        Jt, Jg = device.transverse_inertia, device.gimbal_inertia
        ws, wt = dot(s, w), dot(t, w)
        k = (Js - Jt) * ws + Iw * speed

        if craft.drive == drives.RATE_DRIVE:
            turning = drives.rate_drive(craft, command, rate)
        elif not device.working:
            turning = drives.brake(rate)
        elif craft.drive == drives.RATE_SERVO:
            turning = drives.rate_servo(craft, device, command, rate, k * wt)
        elif craft.drive == drives.MOTOR_TORQUES:
            turning = drives.gimbal_motor(craft, device, command.gimbal_torque, k * wt)
        else:
            turning = _tracking_servo(craft, devices, i, command, at, x, slope)
        spinning = command.wheel_acceleration
        if device.wheel_is_free:
            spinning = drives.wheel_motor(device, command, rate, wt)
        slope[at.gimbal_angles + i] = rate
        slope[at.gimbal_rates + i], slope[at.wheel_speeds + i] = turning, spinning

        total += (Js * ws + Iw * speed) * s
        torque = torque - (Iw * spinning + (Js - Jt) * rate * wt) * s - (k * rate) * t
        if Jg:
            torque -= (Jg * turning) * g
            total = total + (Jt * wt) * t + (Jg * (dot(g, w) + rate)) * g
            mass += outer((Js - Iw if device.wheel_is_free else Js) * s, s)
            mass += outer(Jt * t, t)
            if not device.gimbal_is_free:
                mass += outer(Jg * g, g)
            put(device.spin, s)

    for j in range(len(modes)):
        c, velocity = vec(modes[j].coupling), x[at.mode_rates + j]
        restoring = modes[j].stiffness * x[at.modes + j] + modes[j].damping * velocity
        slope[at.modes + j], slope[at.mode_rates + j] = velocity, -restoring
        total += velocity * c
        torque += restoring * c
        mass += outer(-1.0 * c, c)

    torque += cross(total, w)
    acceleration = response(craft, mass, torque)
    put(slope, multiply(quat(x), (w.x / 2, w.y / 2, w.z / 2, 0.0)), at.quaternion)
    put(slope, acceleration, at.rate)
    fall_behind(devices, modes, at, acceleration, slope)
    return mass


@inlined
def response(craft: Craft, mass: Mat, torque: Vec) -> Vec:
    """The body's acceleration under a torque."""
    axis = vec(craft.table_axis)
    if dot(axis, axis):
        return (dot(axis, torque) / dot(axis, mass @ axis)) * axis
    return solve(mass, torque)


@inlined
def fall_behind(devices: Devices, modes: Modes, at: Layout, body: Vec, motion: Floats) -> None:
    """What is free does not follow the body, so seen from the body it falls behind."""
    for j in range(len(modes)):
        motion[at.mode_rates + j] -= dot(vec(modes[j].coupling), body)
    for i in range(len(devices)):
        if devices[i].gimbal_is_free:
            motion[at.gimbal_rates + i] -= dot(vec(devices[i].gimbal_axis), body)
        if devices[i].wheel_is_free:
            motion[at.wheel_speeds + i] -= dot(vec(devices[i].spin), body)


@inlined
def set_freedoms(craft: Craft, tick: Tick, devices: Devices) -> None:
    by_motors = craft.drive == drives.MOTOR_TORQUES
    for device in devices:
        device.working = tick.time < device.fail_time
        device.gimbal_is_free = device.working and (by_motors or craft.drive == drives.RATE_SERVO)
        device.wheel_is_free = by_motors and tick.time < device.stop_time


@inlined
def runge_kutta(
    slope_of: Any,
    craft: Craft,
    tick: Tick,
    devices: Devices,
    modes: Modes,
    held: Any,
    state: Floats,
    step: float,
    work: Floats,
) -> None:
    """One step. `held` is the kind's `joint_axes`, the commands, and whatever else is constant."""
    trial, slope, total = work[0], work[1], work[2]
    for i in range(len(state)):
        trial[i], slope[i], total[i] = state[i], 0.0, 0.0  # a failed servo sets no slopes
    for weight, reach in ((1.0, 0.5), (2.0, 0.5), (2.0, 1.0), (1.0, 0.0)):
        slope_of(craft, tick, devices, modes, held, trial, slope)
        for i in range(len(state)):
            total[i] += weight * slope[i]
            trial[i] = state[i] + reach * step * slope[i]
    for i in range(len(state)):
        state[i] += step / 6 * total[i]
    q = quat(state)
    length = math.sqrt(q[0] ** 2 + q[1] ** 2 + q[2] ** 2 + q[3] ** 2)
    for i in range(len(q)):
        state[i] /= length


@inlined
def is_sound(devices: Devices, modes: Modes, state: Floats, step: float) -> bool:
    """False if the motion has outrun the step."""
    at = layout(len(devices), len(modes))
    w = vec(state, at.rate)
    sound = dot(w, w) * step**2 < 1
    for i in range(len(devices)):
        sound &= abs(state[at.gimbal_rates + i]) * step < 1
    for i in range(len(state)):
        sound &= abs(state[i]) < 1e15
        if abs(state[i]) < 1e-100:  # a settled run would decay into slow subnormal numbers
            state[i] = 0.0
    return sound


@inlined
def integrate(
    joint_axes: Any,
    craft: Craft,
    tick: Tick,
    devices: Devices,
    modes: Modes,
    commands: Commands,
    state: Floats,
    span: float,
    work: Floats,
) -> bool:
    """Carry `state` on from `tick` by `span` seconds. False if it outran the step."""
    step, held = span / craft.substeps, (joint_axes, commands)
    set_freedoms(craft, tick, devices)
    for _ in range(craft.substeps):
        runge_kutta(ideal_slope, craft, tick, devices, modes, held, state, step, work)
    return is_sound(devices, modes, state, step)
