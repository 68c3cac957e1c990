"""A second layer for whatever moves, so that the surfaces need not be drawn in every frame.

Without a GPU, the translucent sheets are most of a frame's cost. While the camera rests, as it
does in a drag, VTK's backing store replays them as an image.
"""

from collections.abc import Callable

from vtkmodules.vtkRenderingCore import vtkActor, vtkLight, vtkRenderer


class Overlay:
    def __init__(self, base: vtkRenderer, software_rendered: Callable[[], bool]) -> None:
        self._base, self._software_rendered = base, software_rendered
        self._frames = 0
        self.renderer = vtkRenderer()
        self.renderer.SetLayer(base.GetLayer() + 1)
        self.renderer.InteractiveOff()
        # Its few translucent things are faint, so their order does not show; sorting costs 6 ms.
        self.renderer.SetUseOIT(False)
        for light in base.GetLights():
            twin = vtkLight()
            twin.DeepCopy(light)
            self.renderer.AddLight(twin)
        window = base.GetRenderWindow()
        window.SetNumberOfLayers(max(window.GetNumberOfLayers(), base.GetLayer() + 2))
        window.AddRenderer(self.renderer)
        self._follow()

    def lay_over(self, actor: vtkActor) -> None:
        self._base.RemoveViewProp(actor)
        self.renderer.AddViewProp(actor)

    def keep_still(self, actor: vtkActor) -> vtkActor:
        """Move an actor to the layer that is replayed."""
        self.renderer.RemoveViewProp(actor)
        self._base.AddViewProp(actor)
        self.redraw()
        return actor

    def redraw(self) -> None:
        """Call when a still actor is hidden, removed or trimmed, which VTK does not notice."""
        self._base.Modified()

    def before_frame(self) -> None:
        self._follow()
        self._frames += 1
        if self._frames == 2:  # the renderer's name is known only after a first frame
            self._base.SetBackingStore(self._software_rendered())

    def _follow(self) -> None:
        self.renderer.SetActiveCamera(self._base.GetActiveCamera())
        self.renderer.SetViewport(self._base.GetViewport())
        self.renderer.SetDraw(self._base.GetDraw())
