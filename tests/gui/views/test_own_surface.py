import numpy as np
from driving import spin


def on_screen(widget):
    image = widget.screen().grabWindow(widget.winId()).toImage()
    return np.frombuffer(image.bits().asstring(image.byteCount()), np.uint8)


def test_a_frame_reaches_the_screen_as_qt_would_have_shown_it(open_window):
    window = open_window()
    for time, view in ((20, window.views.spacecraft), (80, window.views.momentum)):
        before = on_screen(view.plotter)
        window.session.playback.seek(time)
        spin()
        view.quality.stop()  # or its edges could be smoothed between the two pictures
        view.scene.set_smooth(False)
        view.redraw()
        spin()
        shown = on_screen(view.plotter)
        view.plotter.repaint()
        assert (shown != before).mean() > 0.005
        assert np.array_equal(shown, on_screen(view.plotter))
