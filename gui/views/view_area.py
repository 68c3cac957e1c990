"""The middle of the window: the views above, the charts below, or one of them alone."""

from collections.abc import Collection
from functools import partial

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QApplication, QSplitter, QWidget

from gui.charts.chart_grid import ChartGrid
from gui.charts.strip_chart import StripChart
from gui.model.session import Session
from gui.platform.screens import refit_to_screen
from gui.views.landscape_view import LandscapeView
from gui.views.momentum_view import MomentumView
from gui.views.scene_view import SceneView
from gui.views.section_view import SectionView
from gui.views.spacecraft_view import SpacecraftView
from gui.views.telescope_view import TelescopeView
from gui.widgets.appearance import Appearance
from gui.widgets.fill_button import CornerButton, show_filled
from gui.widgets.layouts import splitter
from render.linking import FacingLink
from render.momentum.options import MomentumOptions


class ViewArea(QSplitter):
    filled_changed = pyqtSignal()

    def __init__(self, session: Session, appearance: Appearance) -> None:
        super().__init__(Qt.Vertical, handleWidth=4, childrenCollapsible=False)
        self._session, self._appearance = session, appearance
        self.spacecraft = SpacecraftView(session, appearance)
        self.momentum = MomentumView(session, appearance)
        self.spacecraft.quality.may_skip_frames = lambda: (
            self.dragging and not self.spacecraft.dragging
        )
        self.momentum.quality.may_skip_frames = lambda: self.telescope.isVisible()
        self.section = SectionView(self.momentum, appearance)
        self.charts = ChartGrid(session, appearance)
        self.landscape = LandscapeView(session, appearance)
        self.telescope = TelescopeView(session, appearance)
        self.has_landscape = self.wants_telescope = False
        self.filled: QWidget | None = None
        """The view or chart that has the window to itself."""
        self._scene_names: Collection[str] = ("spacecraft", "momentum")
        self._panes = self.spacecraft, self.momentum, self.section, self.landscape, self.telescope
        self._upper = splitter(Qt.Horizontal)
        for pane in self._panes:
            self._upper.addWidget(pane)
            pane.released.connect(self._arrange)
        self.addWidget(self._upper)
        self.addWidget(self.charts)
        self._link = FacingLink(self.momentum.scene, self.spacecraft.scene)
        for view in (self.spacecraft, self.momentum):
            view.turned.connect(self._turn_together)
            view.fill_wanted.connect(partial(self.toggle_fill, view))
        self.charts.fill_wanted.connect(self.toggle_fill)
        self.corners = {
            view: CornerButton(view, partial(self.toggle_fill, view), lambda: 0)
            for view in (self.section, self.landscape, self.telescope)
        }
        self._arranged: tuple[object, ...] = ()
        self._shown: list[QWidget] = []
        self._shares: tuple[list[int], list[int]] = [], []
        for signal in (self.momentum.configured, self.charts.changed, session.run.changed):
            signal.connect(self._arrange)
        self._arrange()

    def show_views(self, names: Collection[str]) -> None:
        self.fill(None)
        self._scene_names = names
        self._arrange()

    def show_landscape(self, shown: bool, **options: bool) -> None:
        self.has_landscape = shown
        self._arrange()
        self.landscape.configure(**options)

    def show_telescope(self, shown: bool) -> None:
        """It stays away for as long as it does not apply to the run."""
        self.wants_telescope = shown
        self._arrange()

    @property
    def has_telescope(self) -> bool:
        return self.wants_telescope and not self.telescope.objection

    @property
    def dragging(self) -> bool:
        return any(pane.dragging for pane in self._panes)

    def reset_cameras(self) -> None:
        self.spacecraft.reset_camera()
        self.momentum.reset_camera()

    def _turn_together(self) -> None:
        if (scene := self._link.sync()) is not None:
            (self.momentum if scene is self.momentum.scene else self.spacecraft).redraw()

    def refit_to_screen(self) -> None:
        for view in self.findChildren(SceneView):
            refit_to_screen(view.plotter)

    def restore(self, keep_views: bool) -> None:
        """Bring back what a lesson hid or dimmed and, unless they are kept, drop what it added."""
        self.show_views(("spacecraft", "momentum"))
        self.spacecraft.configure(highlight=None, device=None)
        self.momentum.configure(highlight=None, device=None)
        self.landscape.configure(answers=True)
        if not (keep_views and self.charts.shown):
            self.charts.choose(None)
        if not keep_views:
            self.show_landscape(False, loops=False)
            self.show_telescope(False)
            self.spacecraft.configure(camera="fixed", inset=True, circles=False, pyramid=False)
            self.momentum.configure(**vars(MomentumOptions()))

    @property
    def fillable(self) -> dict[str, QWidget]:
        """What is on show, or would be if none filled the window, by its title."""
        titles = "Spacecraft", "Momentum view", "Section", "Landscape", "Telescope"
        panes = dict(zip(titles, self._panes, strict=True))
        panes = {title: pane for title, pane in panes.items() if pane in self._shown}
        return panes | {f"Chart: {strip.chart.title}": strip for strip in self.charts.shown}

    def toggle_fill(self, view: QWidget | None = None) -> None:
        """With no view named: the one under the pointer, or else the one with the keyboard."""
        views, focus = list(self.fillable.values()), QApplication.focusWidget()
        choices = [
            view,
            *(one for one in views if one.underMouse()),
            *(one for one in views if one.isAncestorOf(focus)),
            *views,
        ]
        self.fill(None if self.filled else next((it for it in choices if it is not None), None))

    def fill(self, view: QWidget | None) -> None:
        if view is self.filled:
            return
        if self.filled is None:
            self._shares = self._upper.sizes(), self.sizes()
        self.filled = view
        self.charts.show_alone(view if isinstance(view, StripChart) else None)
        for scene_view in (self.spacecraft, self.momentum):
            show_filled(scene_view.fill_button, scene_view is view)
        for pane, corner in self.corners.items():
            corner.show_filled(pane is view)
        if view is not None and not self.isAncestorOf(self.window().focusWidget()):
            self.setFocus()  # the side panel is about to go
        self._set_visible()
        self.filled_changed.emit()
        if view is None:
            self._share_out()

    def _set_visible(self) -> None:
        shown = self._shown if self.filled is None else [self.filled]
        focus = self.window().focusWidget()
        for pane in self._panes:
            pane.setVisible(pane in shown)
        self._upper.setVisible(not isinstance(self.filled, StripChart))
        self.charts.setVisible(self.charts in shown or isinstance(self.filled, StripChart))
        if self.isVisible() and focus is not None and (focus is self or not focus.isVisible()):
            # Left to itself, Qt gives the keyboard to some button, which Space would then press.
            scenes = [one.plotter for one in (self.momentum, self.spacecraft) if one.isVisible()]
            (scenes[0] if scenes else self).setFocus()

    def _share_out(self) -> None:
        self._upper.setSizes(self._shares[0])
        self.setSizes(self._shares[1])

    def _arrange(self) -> None:
        """Share out the room afresh, but only when what is on show has changed."""
        has_momentum = "momentum" in self._scene_names
        has_section = self.momentum.scene.options.plane is not None and has_momentum
        others = has_momentum, has_section, self.has_landscape, self.has_telescope
        # If a lesson's only view is closed, the spacecraft stands in for it.
        wanted = ("spacecraft" in self._scene_names or not any(others), *others)
        shown = [pane for pane, is_wanted in zip(self._panes, wanted, strict=True) if is_wanted]
        is_waiting = self._session.run.history is None and bool(self._arranged)
        charts, exploring = self.charts.wanted_count, self._session.run.live is not None
        has_charts = self.charts in self._shown if is_waiting or self.dragging else charts > 0
        is_new = any(pane not in self._shown for pane in shown)
        self._shown = shown + [self.charts] * has_charts
        if is_new or self.filled not in self.fillable.values():
            self.fill(None)
        self._set_visible()
        arranged = (*wanted, min(charts, 4), exploring)
        # The view must not change size under a hand that is dragging in it.
        if arranged == self._arranged or is_waiting or self.dragging:
            return
        self._arranged = arranged
        is_crowded = exploring or has_section or self.has_landscape
        lower = 3700 if charts > 3 else 2700
        self._shares = (
            [7000 if is_crowded else 10000, 10000, 9000, 16000, 9000],
            [10000 - lower, lower],
        )
        if self.filled is None:
            self._share_out()

    def shut(self) -> None:
        self.momentum.usable.want(False)
        self.spacecraft.shut()
        self.momentum.shut()
