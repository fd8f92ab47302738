"""This script opens every view, dialog and pop-up, and prints each that does not fit the screen or cuts a control off.

It needs a real X server, since only that has a screen of a chosen size and scale. Run it as
`python -m tests.gui.small_screen`. Its last line is "done".
"""

import gc

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QLineEdit,
    QMenu,
    QScrollArea,
    QSlider,
    QTabBar,
)

from tests.gui.driver import Driver
from trellisgui.gui.app import application, open_window
from trellisgui.gui.dialogs.messages import tell
from trellisgui.gui.state.store import File
from trellisgui.views.catalogue import KINDS
from trellisgui.views.guide.tour import tour

TITLE_BAR = 30  # pixels that a window manager adds to a window or a dialog
LEAST_CONTROL = 18  # pixels of height; the buttons of a footer are this slim by design
LEAST_BODY = 100  # pixels of height for a view's figure or table


def is_cut_off(control, top):
    """Tell whether a control is squeezed, or sticks out of a widget around it where scrolling does not reach."""
    if control.height() < min(control.minimumSizeHint().height(), LEAST_CONTROL):
        return True
    is_narrow = control.width() < min(control.sizeHint().width(), control.maximumWidth())
    if is_narrow and isinstance(control, QAbstractButton | QTabBar):
        return True
    around = control
    while around is not top:
        around = around.parentWidget()
        place = QRect(control.mapTo(around, QPoint()), control.size())
        if isinstance(around.parentWidget(), QScrollArea):
            return place.right() >= around.width() and not around.parentWidget().horizontalScrollBar().isVisible()
        if not around.rect().contains(place):
            return True
    return False


def cut_off_controls(top):
    """Return the names of the visible controls of a window that the user cannot reach whole."""
    kinds = (QAbstractButton, QComboBox, QAbstractSpinBox, QTabBar, QSlider, QLineEdit)
    controls = [control for kind in kinds for control in top.findChildren(kind)]
    shown = [control for control in controls if control.isVisible() and control.window() is top]
    own = [control for control in shown if not control.objectName().startswith("qt_")]
    return [control.accessibleName() or type(control).__name__ for control in own if is_cut_off(control, top)]


def check(name, top, title_bar=TITLE_BAR):
    QApplication.processEvents()
    screen = top.screen().availableGeometry()
    if top.width() > screen.width() or top.height() + title_bar > screen.height():
        print(f"{name} is {top.width()}x{top.height()}")
    if not title_bar and not screen.contains(top.geometry()):
        print(f"{name} is partly off the screen")
    if names := cut_off_controls(top):
        print(f"{name} cuts off {names}")


def check_views(user):
    for name, kind in KINDS.items():
        pane = user.window.results if kind.pane == "result" else user.window.diagrams
        pane.turn_to(name)
        check(name, user.rest().window)
        if pane.body.height() < LEAST_BODY:
            print(f"{name} has a height of {pane.body.height()}")
        if pane.header.options.isEnabled():
            pane.header.open_options()
            check(f"The options of {name}", pane.header.panel, title_bar=0)
            pane.header.panel.close()
        if name in ("trellis", "viterbi", "bounds"):
            user.window.command_actions.present(pane)
            check(f"The presentation of {name}", user.rest().window.command_actions.presentation, title_bar=0)
            user.window.command_actions.presentation.close()
        pane.turn_to("enumerator" if kind.pane == "result" else "trellis")


def check_search_form(user):
    user.window.results.turn_to("search")
    search = user.window.results.search
    for question in ("codes", "crc", "puncturing", "neighbours"):
        user.choose(search.form.what, question)
        if search.method.isVisible():
            user.choose(search.method, "random")
        check(f"The search for {question}", user.window)
    user.choose(search.form.what, "codes").choose(search.method, "random").choose(search.form.merit, "block")
    check("The search among block codes", user.window)
    user.window.results.turn_to("enumerator")


def check_dialogs_and_menus(user):
    def check_open_dialog(name):
        (dialog,) = [dialog for dialog in user.window.findChildren(QDialog) if dialog.isVisible()]
        check(name, dialog)
        dialog.close()

    for command in ("Library", "Manual", "About"):
        user.command(command)
        check_open_dialog(command)
    tell(user.window, "A file with a long name could not be read, for a reason that takes many words. " * 6)
    check_open_dialog("A long message")
    for menu in user.window.menuBar().findChildren(QMenu):
        menu.popup(QPoint(100, 20))
        check(f"The menu {menu.title()}", menu, title_bar=0)
        menu.close()


def main():
    application()
    gc.disable()  # as in the program: a worker must not collect widgets
    user = Driver(open_window(None, File())).rest()
    window = user.window
    print(window.screen().size().toTuple())
    check("The first screen", window)
    check_views(user)
    check_dialogs_and_menus(user)
    window.tour.start()
    for step in range(len(tour())):
        check(f"Step {step + 1} of the tour", user.rest().window)
        if step + 1 < len(tour()):
            user.click(window.tour.next)
    window.tour.end()
    check("The panes side by side", user.command("Panes side by side").window)
    check("A second code with More", user.add("802.11-3/4").more().window)
    check_search_form(user)
    window.context.jobs.close()
    print("done")


if __name__ == "__main__":
    main()
