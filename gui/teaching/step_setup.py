"""Setting the views and making the controls that a lesson's step asks for."""

from PyQt5.QtWidgets import QWidget

from gui.model.session import Session
from gui.panels.controls.hand_controls import (
    GimbalSliders,
    MomentumEntry,
    NullMotionSlider,
    PresetPicker,
)
from gui.panels.controls.scenario_controls import FailureSwitches, control_for
from gui.panels.controls.surface_controls import SurfaceControls
from gui.panels.sizing import SizingForm
from gui.teaching.step_scenes import aim_scene, momentum_options, spacecraft_options
from gui.views.view_area import ViewArea
from gui.widgets.appearance import Appearance
from lessons.format.keys import StepSetup
from lessons.format.vocabulary import Wording
from physics.scenario.model import Scenario
from render.parts import CAMERAS, PANELS


def arrange_views(views: ViewArea, setup: StepSetup, aim: bool = True) -> None:
    """Without `aim`, the cameras stay where they are."""
    shown = set(setup.show)
    views.show_views(setup.views or ("spacecraft",))
    landscape = views.landscape.scene.options.showing(shown)
    views.show_landscape(bool({*shown, *setup.views} & set(PANELS)), **vars(landscape))
    views.show_telescope("telescope" in (*shown, *setup.views))
    views.charts.choose(setup.charts)
    views.momentum.configure(**vars(momentum_options(setup)))
    body = spacecraft_options(setup, views.spacecraft.scene.options)
    views.spacecraft.configure(**vars(body))
    for view in (views.spacecraft, views.momentum):
        view.mirror()
        view.redraw()
        if aim:
            aim_scene(view.scene, view.session.playback.snapshot, setup)


def reword_views(views: ViewArea, wording: Wording) -> None:
    has_legends = "legends" not in wording.held_back
    for view in (views.spacecraft, views.momentum):
        view.scene.reword(wording, has_legends)
        view.redraw()
    views.momentum.title.say(wording(views.momentum.plotter.accessibleName()))
    views.momentum.surfaces_button.setVisible("singular-surface" not in wording.unexplained)
    cameras, chosen = views.spacecraft.camera, views.spacecraft.scene.options.camera
    cameras.offer({name: wording(title) for name, title in CAMERAS.items()})
    cameras.select(chosen)
    views.telescope.scene.wording, views.telescope.scene.has_legend = wording, has_legends
    views.telescope.update()
    views.landscape.scene.wording = wording
    views.landscape.configure(legend=has_legends)


def make_control(name: str, session: Session, views: ViewArea, appearance: Appearance) -> QWidget:
    def fly(scenario: Scenario) -> None:
        session.document.replace(scenario)
        session.playback.seek(0)
        session.playback.play()

    named = {
        "momentum": lambda: MomentumEntry(views.momentum),
        "gimbals": lambda: GimbalSliders(session, appearance),
        "null-motion": lambda: NullMotionSlider(session),
        "presets": lambda: PresetPicker(session),
        "surfaces": lambda: SurfaceControls(views.momentum),
        "failures": lambda: FailureSwitches(session),
        "sizing": lambda: SizingForm(fly, brief=True),
    }
    return named[name]() if name in named else control_for(session, name)
