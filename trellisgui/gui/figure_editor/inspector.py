"""The inspector is the form in the figure editor that holds the settings of one part of a figure, such as a curve.

The settings are the fields of an Edit (`graphics/edits/edit.py`). A setting of None leaves the part as the view drew
it. The setting `size` is a factor, which the form shows as a percentage, and `low` and `high` are the ends of an axis.
The inspector only reports changes, and the FigureEditor stores them.

A part is known by a name such as "axis/x/label". The EditableFigure knows the parts: its `facts` say which settings
apply to one, and `edit_in` finds its Edit in the document, the record of all that the user has entered.
"""

from functools import partial
from typing import Any

from PySide6.QtCore import QPointF, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from trellisgui.document.document import Document
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import MAX_TEXT
from trellisgui.graphics.palette import DASHES, HUES, MARKERS, Ink, Marker
from trellisgui.gui.rendering.painting import dashed
from trellisgui.gui.widgets.basic import (
    WindowKeys,
    button,
    combo,
    described,
    label,
    row,
    set_flag,
    show_value,
    spin,
    widget_of,
)
from trellisgui.gui.widgets.icons import paint_marker
from trellisgui.gui.widgets.range_end import read_range_end
from trellisgui.gui.widgets.theme import Theme
from trellisgui.views.figure_editing import EditableFigure

_UNCHANGED = {"": "As it is"}
_COLOUR_NAMES: dict[Ink, str] = {
    "text": "Black",
    "muted": "Dim",
    "accent": "Purple",
    **{hue: hue.capitalize() for hue in HUES},
}
_DASH_NAMES = ["Solid", "Dashed", "Dotted", "Dash and dot", *(f"Pattern {i}" for i in range(5, len(DASHES) + 1))]
_SAMPLE_SIZE = QSize(30, 14)  # pixels, for the picture of a colour, line or marker in its list
_PERCENTAGES = range(25, 401)  # the sizes that a part can be given
_LARGEST_RANGE_END = 1e300  # well short of overflow


def _filled_sample(colour: QColor | Qt.GlobalColor) -> QPixmap:
    sample = QPixmap(_SAMPLE_SIZE)
    sample.fill(colour)
    return sample


def _line_sample(dash: int, colour: QColor) -> QPixmap:
    """Return a picture of a line with the dash pattern of this number."""
    sample = _filled_sample(Qt.GlobalColor.transparent)
    with QPainter(sample) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(dashed(QPen(colour, 1.6), dash, unit=1.4))
        painter.drawLine(0, sample.height() // 2, sample.width(), sample.height() // 2)
    return sample


def _marker_sample(marker: Marker, colour: QColor) -> QPixmap:
    """Return a picture of a filled marker."""
    sample = _filled_sample(Qt.GlobalColor.transparent)
    with QPainter(sample) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_marker(
            painter, marker, QPointF(sample.width() / 2, sample.height() / 2), size=9, colour=colour, hollow=False
        )
    return sample


class Inspector(QWidget):
    """The Inspector shows the controls that apply to the picked part. A position has none, and is set by dragging."""

    changed = Signal(object)  # a dictionary from the name of a setting to its new value
    note_asked = Signal()
    reset_asked = Signal()

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.title = label(tone="heading")
        self.text = described(QLineEdit(), "Text", "Mathematics stands between dollar signs, as in $E_b/N_0$")
        self.text.setMaxLength(MAX_TEXT)
        self.text.textEdited.connect(partial(self._set, "text"))
        WindowKeys(self.text)
        self.choices = {
            "colour": self._make_choice("colour", "Colour", {str(ink): name for ink, name in _COLOUR_NAMES.items()}),
            "dash": self._make_choice("dash", "Line", {str(i): name for i, name in enumerate(_DASH_NAMES)}),
            "marker": self._make_choice("marker", "Marker", {marker: marker.capitalize() for marker in MARKERS}),
            "scale": self._make_choice("scale", "Scale", {"linear": "Linear", "logarithmic": "Logarithmic"}),
        }
        self.percent = spin(
            "Size",
            "Of its text, lines and marks",
            _PERCENTAGES,
            lambda percent: self._set("size", percent / 100),
            width=84,
        )
        self.percent.setSuffix(" %")
        self.percent.setSingleStep(10)
        self.percent.setKeyboardTracking(False)
        self.ends = {end: self._make_range_end(end) for end in ("low", "high")}
        self._range_faults = dict.fromkeys(self.ends, "")  # why each end's text was refused, if it was
        self.fault = label(tone="fault", wraps=True)
        self.boxes = {"arrow": QCheckBox("With an arrow"), "hidden": QCheckBox("Hidden")}
        for name, box in self.boxes.items():
            described(box, box.text(), box.text()).toggled.connect(partial(self._set, name))
        self.note = button("Add a note", "A text that stays with this state, branch or point", self.note_asked.emit)
        self.reset = button("Reset", "Take back every change to this part", self.reset_asked.emit)
        self._rows: dict[str, QWidget] = {
            "Text": self.text,
            **{choice.accessibleName(): choice for choice in self.choices.values()},
            "Range": widget_of(row(self.ends["low"], label("to"), self.ends["high"])),
            "Size": self.percent,
        }
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow(self.title)
        for title, widget in self._rows.items():
            self._form.addRow(title, widget)
        self._form.addRow(self.fault)
        self._form.setRowVisible(self.fault, False)
        for box in self.boxes.values():
            self._form.addRow("", box)
        self._form.addRow(row(self.note, self.reset, None))
        self._paint_samples()
        theme.changed.connect(self._paint_samples)

    def _set(self, name: str, value: Any) -> None:
        self.changed.emit({name: value})

    def _make_choice(self, name: str, title: str, choices: dict[str, str]) -> QComboBox:
        """Return the drop-down list for the setting `name`. Its first item resets the setting to None."""

        def choose(value: str) -> None:
            if value.isdecimal():  # a dash pattern is stored as its number
                self._set(name, int(value))
            else:
                self._set(name, value or None)

        return combo(title, f"The part's {title.lower()}", _UNCHANGED | choices, choose)

    def _make_range_end(self, name: str) -> QLineEdit:
        """Return the field for the "low" or the "high" end of an axis."""
        field = described(QLineEdit(), f"{name.capitalize()} end", "A number such as 20 or 1e-6; empty for automatic")
        field.setPlaceholderText("auto")
        field.editingFinished.connect(partial(self._end_typed, name))
        WindowKeys(field)
        return field

    def _end_typed(self, name: str) -> None:
        """Report a newly typed end of an axis, or say why its text is refused."""
        field = self.ends[name]
        try:
            value = read_range_end(field.text(), _LARGEST_RANGE_END)
        except CodeError as error:
            self._show_range_fault(name, str(error))
            return
        self._show_range_fault(name, "")
        if field.isModified():
            field.setModified(False)
            self._set(name, value)

    def _show_range_fault(self, name: str, fault: str) -> None:
        """Mark the field of one end as faulty and give the reason, or clear both if `fault` is empty."""
        set_flag(self.ends[name], "faulty", bool(fault))
        self._range_faults[name] = fault
        self.fault.setText(" ".join(self._range_faults.values()).strip())
        self._form.setRowVisible(self.fault, bool(self.fault.text()))

    def _paint_samples(self) -> None:
        """Give each colour, line and marker in the lists a small picture of itself."""
        samples = {
            "colour": [_filled_sample(self._theme.colour(ink)) for ink in _COLOUR_NAMES],
            "dash": [_line_sample(dash, self._theme.colour("text")) for dash in range(len(DASHES))],
            "marker": [_marker_sample(marker, self._theme.colour("text")) for marker in MARKERS],
        }
        for name, pictures in samples.items():
            self.choices[name].setIconSize(_SAMPLE_SIZE)
            for index, picture in enumerate(pictures, 1):  # item 0 is "As it is"
                self.choices[name].setItemIcon(index, QIcon(picture))

    def show_part(self, document: Document, editable: EditableFigure, part: str, is_other_part: bool) -> None:
        """Show a part's settings.

        A half-typed end of an axis stays in its field, unless `is_other_part` says that another part was picked.
        """
        self._show_controls_for(editable, part, editable.edit_in(document, part).is_note)

        def setting(name: str) -> Any:
            # A setting may lie in another part's Edit. If an axis's label is picked, the range is that of the axis.
            return getattr(editable.edit_in(document, part, name), name)

        text = setting("text")
        if is_other_part or not self.text.hasFocus() or self.text.text() != text:
            drawn_text = editable.facts(part).text or ""
            self.text.setText(drawn_text if text is None else text)
        for name, choice in self.choices.items():
            value = setting(name)
            show_value(choice, "" if value is None else str(value))
        show_value(self.percent, round(100 * setting("size")))
        for name, field in self.ends.items():
            if is_other_part or not (field.hasFocus() and field.isModified()):
                value = setting(name)
                field.setText("" if value is None else f"{value:g}")
                self._show_range_fault(name, "")
        for name, box in self.boxes.items():
            with QSignalBlocker(box):
                box.setChecked(setting(name))

    def _show_controls_for(self, editable: EditableFigure, part: str, is_note: bool) -> None:
        """Show only the controls that apply to a part.

        A note, which is a text that the author added, is offered Remove in place of Reset and Hidden. Any part that can
        be coloured can also be resized.
        """
        facts = editable.facts(part)
        self.title.setText(facts.title)
        applies = {
            "Text": facts.text is not None,
            "Colour": facts.has_colour,
            "Line": facts.has_line,
            "Marker": facts.has_marker,
            "Scale": facts.is_axis,
            "Range": facts.is_axis,
            "Size": facts.has_colour,
        }
        for title, is_shown in applies.items():
            self._form.setRowVisible(self._rows[title], is_shown)
        self._form.setRowVisible(self.boxes["arrow"], is_note)
        self._form.setRowVisible(self.boxes["hidden"], facts.can_hide and not is_note)
        self.reset.setText("Remove" if is_note else "Reset")
        self.note.setVisible(not is_note and not facts.is_axis and facts.has_colour)
