"""What a story says about a singularity. Each claim is made only if the run bears it out."""

import math

import numpy as np

from physics.analysis.status import direction_name
from physics.geometry.health import LOST_GAIN
from physics.geometry.landscape import why_no_landscape
from physics.run.history import History, lengths
from render.video.story.incident import Incident
from render.video.story.narration import about, devices, has_gyros, lasting

_MAP = "On this map of the tilts, height is momentum. The gyros (the dot) are"


def approach(run: History, incident: Incident) -> str:
    if not incident.state.rank:
        return f"None of the {devices(run)} is left working."
    if not has_gyros(run):
        return "The wheels are nearing their top speed."
    if incident.is_full:
        return "The wheels' spins are lining up, as far as they can, in one direction."
    said = "Each wheel can push h along a thin arrow."
    if not (shape := {3: "one plane", 2: "one line"}.get(incident.state.rank)):
        return said
    if incident.onset >= incident.event.start:
        return f"{said} These pushes lie almost in {shape}."
    return f"{said} Watch the pushes fall into {shape}{', seen edge-on' * ('plane' in shape)}."


def verdict(run: History, incident: Incident) -> str:
    axis = direction_name(incident.lost)
    torque = f"{axis} torque" if axis.isalpha() else "torque about one axis"
    if not incident.state.rank and not run.scenario.commands_wheel_speeds:
        return "Nothing can steer the spacecraft now."
    if incident.event.kind == "saturation":
        size = about(math.hypot(*incident.worst.array.momentum))
        nearly = "almost " * (has_gyros(run) and incident.state.push_left >= LOST_GAIN)
        return f"At {size} N m s the {devices(run)} are {nearly}full that way. This is saturation."
    if run.scenario.commands_wheel_speeds:
        return f"This is a singularity. Only a change of the wheels' speeds now gives {torque}."
    way = "the wanted way" if incident.is_wanted else "along the red arrow"
    if incident.state.push_left < LOST_GAIN:
        return f"Now no push points {way}, so there is no {torque}. This is a singularity."
    return f"The pushes barely point {way}, so there is little {torque}: nearly a singularity."


def terrain(incident: Incident) -> str:
    """Empty unless the landscape shows the reason: its up is the way that is wanted."""
    if incident.is_full or not incident.is_wanted or why_no_landscape(incident.worst.array):
        return ""
    if incident.state.kind == "elliptic":
        return f"{_MAP} on a low summit: to get higher, they must first go down."
    if incident.state.kind == "hyperbolic":
        return f"{_MAP} at a pass: it is level, but there is a way up."
    return ""


def again(run: History, incident: Incident) -> str:
    if incident.event.kind == "saturation":
        return f"The {devices(run)} saturate again."
    return "The gyros lock again." if incident.is_lock else "The gyros meet another singularity."


def cost(run: History, incident: Incident, is_first: bool) -> str:
    event = incident.event
    time = lasting(max(event.end - event.start, run.period))
    if not incident.is_lock:
        state = "saturated" if event.kind == "saturation" else "at or near the singularity"
        return f"The {devices(run)} stay {state} for {time}."
    rates = np.degrees(lengths(run.part(incident.worst.time, event.end).rate))
    rate = float(np.median(rates))
    is_steady = rate > 0.01 and np.ptp(rates) < 0.2 * rate
    if not is_steady:
        return f"For most of {time} the controller asks for a push that it does not get."
    if not is_first:
        return f"The turn is held to {about(rate)}°/s for {time}."
    if incident.is_full or incident.share_stored > 0.95:
        return f"So the turn can get no faster: it stays at {about(rate)}°/s for {time}."
    return (
        f"Locked at {incident.share_stored:.0%} of the momentum they could hold, "
        f"the gyros cannot speed up the turn. It stays at {about(rate)}°/s for {time}."
    )


def release(run: History, incident: Incident, until: float) -> str:
    """How it ended, judged from what follows up to a time."""
    end, array = incident.event.end, incident.worst.array
    if until <= end or incident.is_full:
        return ""
    gained = ((run.part(end, until).momentum - array.momentum) @ incident.lost).max()
    if incident.is_wanted and gained > 0.1 * array.nominal_momentum:
        return "The gyros get past it, and h grows again."
    if incident.is_lock and run.snapshot(end).wanted_push @ incident.lost < 0:
        now = run.snapshot(end)
        brakes = now.wanted_torque is not None and now.wanted_torque @ now.rate < 0
        why = "it is time to brake" if brakes else "the opposite push is wanted"
        return f"The lock ends only when {why}."
    return "The gyros come clear."
