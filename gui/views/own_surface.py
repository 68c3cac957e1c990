"""A short way to the screen for a 3D view that is drawn in software, on X11.

Qt blends each frame with the widgets around it, which without a GPU takes a quarter of its time.
Nothing lies over a 3D view, so its frames can be copied straight to a surface of its own.
"""

from typing import Any

from PyQt5.QtCore import QEvent, QObject, Qt
from PyQt5.QtWidgets import QApplication

_READ, _DRAW, _COLOURS, _NEAREST = 0x8CA8, 0x8CA9, 0x4000, 0x2600  # OpenGL's numbers


class OwnSurface(QObject):
    def __init__(self, plotter: Any) -> None:
        super().__init__(plotter)
        self._plotter, self._is_due = plotter, False
        # The widgets that hold it get surfaces too, or Qt can leave it in the wrong place.
        QApplication.setAttribute(Qt.AA_DontCreateNativeWidgetSiblings)
        plotter.setAttribute(Qt.WA_NativeWindow)

    def update(self) -> None:
        """As a widget's: the frame is drawn once, when the events now waiting have been handled."""
        if not self._is_due:
            self._is_due = True
            QApplication.postEvent(self, QEvent(QEvent.UpdateRequest), Qt.LowEventPriority)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.UpdateRequest:
            self._is_due = False
            if self._show_frame():
                self._plotter.frameSwapped.emit()
            else:
                self._plotter.update()
        return bool(super().event(event))

    def _show_frame(self) -> bool:
        """False if it must be left to Qt."""
        plotter = self._plotter
        if not (plotter.isVisible() and plotter.isValid() and plotter.windowHandle().isExposed()):
            return False
        plotter.makeCurrent()
        plotter.paintGL()
        surface, context = plotter.windowHandle(), plotter.context()
        if not context.makeCurrent(surface):
            return False
        state, box = plotter.render_window.GetState(), (0, 0, *plotter.render_window.GetSize())
        state.Reset()
        state.vtkglBindFramebuffer(_READ, plotter.defaultFramebufferObject())
        state.vtkglBindFramebuffer(_DRAW, 0)
        state.vtkglBlitFramebuffer(*box, *box, _COLOURS, _NEAREST)
        context.swapBuffers(surface)
        plotter.makeCurrent()
        return True
