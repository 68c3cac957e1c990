"""The momentum view: its surfaces and their paint, and dragging the tip or a rotor."""

from functools import partial
from typing import Any

import numpy as np
from PyQt5.QtCore import Qt, pyqtSignal

from gui.model.session import Session
from gui.model.usable_map import UsableMap
from gui.platform.jobs import LatestJob
from gui.platform.timers import RepeatingTimer
from gui.views.scene_view import Pixel, SceneView
from gui.widgets.appearance import Appearance
from gui.widgets.buttons import button
from gui.widgets.text import ElidedLabel
from physics.core.types import Floats
from physics.geometry.array_state import ArrayState
from render.common.dragging import RotorDrag
from render.momentum.options import KINDS
from render.momentum.scene import MomentumScene
from render.momentum.surfaces import Surfaces, build_surfaces, hardware_of
from render.momentum.usable import directions_for

_UNSEEN_ANGLE = 0.002  # radians
_WALLS = frozenset({"elliptic"})
_CUES = ("depth_cues", "pushes", "demand")
_KEY_STEP = 0.05  # of h0
_ARROWS = {Qt.Key_Right: (0, 1), Qt.Key_Left: (0, -1), Qt.Key_Up: (1, 1), Qt.Key_Down: (1, -1)}


class MomentumView(SceneView):
    configured = pyqtSignal()
    """The options or the surfaces have changed."""

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(
            "Momentum of the array", session, appearance, partial(MomentumScene, blocking=False)
        )
        self.surfaces_button = button(
            "Singular surfaces",
            lambda: self.configure(internal=not self.scene.options.internal),
            "flat",
            "Show the singular surfaces inside the envelope (S)",
            checkable=True,
        )
        self.header.insertWidget(2, self.surfaces_button)
        self.job = LatestJob(self)
        self.job.idle.connect(self._ask_for_surfaces)
        self._anchor = self._offset = np.zeros(3)
        self._suggested: frozenset[str] | None = None
        self._was_flat = False
        self._set_aside: dict[str, bool] = {}
        self._array_name = ""
        session.run.changed.connect(self._refit)
        self._shown: tuple[Any, ...] = ()
        self._rotor: RotorDrag | None = None
        self.usable = UsableMap(session, LatestJob(self), RepeatingTimer(self), directions_for)
        self.usable.changed.connect(self._paint)
        self.usable_caption = ElidedLabel()
        self.usable_caption.setContentsMargins(10, 0, 4, 4)
        self.usable_caption.hide()
        self.layout().insertWidget(1, self.usable_caption)

    def configure(self, **changes: Any) -> None:
        if "usable" in changes:
            changes = self._making_room(changes["usable"]) | changes
        self.scene.configure(**changes)
        self.surfaces_button.setChecked(self.scene.options.internal)
        self.usable.want(self.scene.options.wants("usable"))
        self._ask_for_surfaces()
        self.redraw()
        self.configured.emit()

    def _making_room(self, is_painted: bool) -> dict[str, bool]:
        """The cues would cover the paint, so they go while it shows, and come back after."""
        options = self.scene.options
        if is_painted == options.usable:
            return {}
        if is_painted:
            self._set_aside = {cue: True for cue in _CUES if getattr(options, cue)}
        return dict.fromkeys(self._set_aside, not is_painted)

    def resizeEvent(self, event: Any) -> None:
        is_roomy = self.width() > self.appearance.px(310)
        self.surfaces_button.setText("Singular surfaces" if is_roomy else "Surfaces")

    def toggle(self, option: str) -> None:
        self.configure(**{option: not getattr(self.scene.options, option)})

    def _paint(self) -> None:
        usable = self.usable
        if usable.distances is None:
            self.scene.set_usable(None)
        else:
            self.scene.set_usable(usable.directions, usable.distances, usable.start)
        self.usable_caption.say(usable.caption)
        self.usable_caption.setVisible(usable.is_wanted)
        self.redraw()

    def look_along_pushes(self) -> None:
        self.configure(pushes=True)
        self.scene.look_along_pushes()
        self.turned.emit()

    @property
    def _is_seen(self) -> bool:
        """The section is cut from this scene, even while it has the window to itself."""
        return self.isVisible() or self.scene.options.plane is not None

    def _refit(self) -> None:
        """The scale holds through an edit, so that the change shows, but not for a new array."""
        name = self.session.document.scenario.array.name
        if name != self._array_name or self.session.run.history is None:
            self._array_name = name
            self.scene.forget_scale()

    def show_cues(self, exploring: bool) -> None:
        """A hand needs depth, what each gimbal can do, and the walls that are about to stop it."""
        options = self.scene.options
        if exploring and not options.internal:
            self._suggested, self._was_flat = _WALLS, False
            self.configure(internal=True, kinds=_WALLS, near_tip=True)
            self._suggest_kinds()
        elif not exploring and options.kinds == self._suggested:
            self._suggested = None
            self.configure(internal=False, kinds=frozenset(KINDS), near_tip=False)
        self._set_aside = dict.fromkeys(_CUES, True) if exploring else {}
        self.configure(**dict.fromkeys(_CUES, exploring and not options.usable))

    def _suggest_kinds(self) -> None:
        """Until the user chooses: the impassable sheets, or all if flat or there are none."""
        internal = self.scene.surfaces and self.scene.surfaces.internal
        if internal and self.scene.options.kinds == self._suggested:
            has_walls = any(sheet.kind in _WALLS for sheet in internal.sheets)
            is_flat = self.scene.flat_normal is not None
            self._suggested = _WALLS if has_walls and not is_flat else frozenset(KINDS)
            if is_flat != self._was_flat:  # a flat array's few circles are best seen whole
                self._was_flat = is_flat
                self.scene.configure(near_tip=not is_flat)
            self.configure(kinds=self._suggested)

    def is_locked_to(self, axis: int) -> bool:
        return bool(self.scene.options.lock_axis == axis)

    def toggle_lock(self, axis: int) -> None:
        self.configure(lock_axis=None if self.is_locked_to(axis) else axis)

    def mirror(self) -> None:
        """An array that stands still is not drawn again."""
        now, ghost = self.session.playback.snapshot, self.session.ghost.current
        history = self.session.run.live or self.session.run.history
        hand = None if now.wanted_momentum is None else now.wanted_momentum.tobytes()
        state = (
            np.round(now.array.angles / _UNSEEN_ANGLE).tobytes(),
            now.array.momenta.tobytes(),
            now.array.working.tobytes(),
        )
        shown = (*state, hand, id(history), ghost and (id(ghost), now.time), self.isVisible())
        if shown != self._shown or history is None or not self.session.playback.playing:
            self._shown = shown
            super().mirror()
            self._ask_for_surfaces()

    def _ask_for_surfaces(self) -> None:
        # One at a time and each shown, so that they keep up with a moving slider.
        if self.scene.needs_surfaces and not self.job.busy:
            array, internal = self.scene.snapshot.array, self.scene.options.wants_internal
            done = partial(self._set_surfaces, array)
            self.job.submit(lambda _: build_surfaces(array, internal), done)

    def _set_surfaces(self, array: ArrayState, surfaces: Surfaces) -> None:
        if hardware_of(array) != hardware_of(self.scene.snapshot.array):  # another has been opened
            self._ask_for_surfaces()
        else:
            self.scene.set_surfaces(surfaces)
            self.configure()
            self._suggest_kinds()

    def hover(self, pixel: Pixel) -> None:
        is_over = self.scene.grab(*pixel) is not None
        device = None if is_over else self.scene.device_at(*pixel)
        self.point_at(device)
        if is_over or (device is not None and self.scene.grab_rotor(*pixel)):
            self.plotter.setCursor(Qt.OpenHandCursor)
        elif self.usable.distances is not None and self.scene.direction_at(*pixel) is not None:
            self.plotter.setCursor(Qt.PointingHandCursor)
        else:
            self.plotter.setCursor(Qt.ArrowCursor)
        if is_over != self.scene.options.hover:
            self.configure(hover=is_over)

    def begin_drag(self, pixel: Pixel) -> bool:
        point = self.scene.grab(*pixel)
        self._rotor = self.scene.grab_rotor(*pixel) if point is None else None
        if self._rotor:
            self.point_at(self._rotor.index)
            self.plotter.setCursor(Qt.ClosedHandCursor)
        if point is None:
            return self._rotor is not None
        self._anchor = np.array(point)
        self._offset = self._anchor - self.scene.drag_point(*pixel, self._anchor)
        self.plotter.setCursor(Qt.ClosedHandCursor)
        self.plotter.setFocus()
        self.session.hand.aim(self._anchor)
        return True

    def drag(self, pixel: Pixel) -> None:
        if self._rotor:
            self.session.hand.place(self._rotor.angles_at(*pixel), at_once=False)
        else:
            self.session.hand.aim(self.scene.drag_point(*pixel, self._anchor) + self._offset)

    def end_drag(self) -> None:
        self.plotter.setCursor(Qt.OpenHandCursor)
        self._rotor = None

    def click(self, pixel: Pixel) -> None:
        """The bare envelope covers most of the view, so a watcher's click on it does nothing."""
        if self.usable.is_wanted and (direction := self.scene.direction_at(*pixel)) is not None:
            self.usable.fly(direction)
        elif (pick := self.scene.pick(*pixel)) and (
            self.session.run.exploring or pick.name != "envelope"
        ):
            self.session.hand.place(pick.angles)

    def arrow_key(self, event: Any) -> None:
        """Moves the target, or with Shift moves it in depth. With Ctrl, turns the camera."""
        if (
            event.modifiers() & Qt.ControlModifier
            or not self.session.run.exploring
            or self.scene.snapshot is None
        ):
            super().arrow_key(event)
            return
        screen_axis, sign = _ARROWS[event.key()]
        way: Floats = sign * self.scene.facing[screen_axis]
        if self.scene.options.lock_axis is not None:
            way = sign * np.eye(3)[self.scene.options.lock_axis]
        elif event.modifiers() & Qt.ShiftModifier:
            way = -sign * self.scene.facing[2]
        self.session.hand.aim(
            self.session.hand.target
            + _KEY_STEP * self.session.playback.snapshot.array.nominal_momentum * way
        )
