"""Provides the form for the settings of printed figures, such as the width, the font size and the legend's place.

The Export dialog shows it. Each control is filed under the name of the field of FigureSettings that it sets. The form
writes straight to the document, the record of all that the user has entered. The settings hold for all views (the
trellis, the weight enumerator and so on), except that each view has its own height. A preset is the width and the font
size of a kind of publication, such as a journal's column.
"""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QLineEdit, QWidget

from trellisgui.document.figure_edits import with_height_of_view
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import PAGE, Edit
from trellisgui.graphics.formats.printing import PRESETS
from trellisgui.graphics.settings import LEGEND_PLACES, FigureSettings
from trellisgui.gui.state.store import Store
from trellisgui.gui.widgets.basic import (
    WheelWhenFocused,
    combo,
    described,
    label,
    row,
    set_flag,
    show_value,
    spin,
    widget_of,
)
from trellisgui.gui.widgets.range_end import read_range_end
from trellisgui.views.catalogue import KINDS

_PRESETS = {name: preset.title for name, preset in PRESETS.items()} | {"other": "Other"}
# Each setting that is chosen from a list has its tooltip, and the text for each of its values.
_CHOICES = {
    "numbers": ("Scientific notation rounds to four digits", {"exact": "Every digit", "scientific": "Scientific"}),
    "style": (
        "In black and white, line styles and markers carry the meaning",
        {"colour": "Colour", "mono": "Black and white"},
    ),
    "captions": (
        "What stands under each panel",
        {"names": "Names", "letters": "(a), (b)", "both": "(a) and name", "none": "None"},
    ),
    "legend": ("Where the legend goes", {place: place.capitalize() for place in LEGEND_PLACES}),
}
# Each setting that is on or off has its text and its tooltip.
_SWITCHES = {
    "transparent": ("Transparent background", "Otherwise it is white, whatever the window's theme"),
    "caption": ("With a caption", "A sentence that states the code, N and the termination"),
    "standalone": ("A whole LaTeX document", "Otherwise a fragment to \\input"),
    "embed": ("Remember the source", "The file carries this exploration, so dropping it on the window brings it back"),
}
_LEAST_INCHES = 0.5  # of a figure's width or height
_MOST_INCHES = 50
_INCH_STEP = 0.25
_FIRST_HEIGHT = 2.0  # inches; a step up from the automatic height goes here, since _INCH_STEP is too low for a figure
_RESOLUTIONS = range(30, 2401)  # dots per inch
_LARGEST_LIMIT = 1e12  # in absolute value, for an end of an axis
_MAX_RANGES = 200  # characters in a list of rows or columns


class FigureForm(QWidget):
    """A FigureForm has a row for every setting. `show_settings` hides the rows that do not apply."""

    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._view = ""
        self.preset = combo(
            "Preset", "The width and the size of text for a kind of publication", _PRESETS, self._choose_preset
        )
        self.lengths = {
            "width": self._length_box("Width", " in", _LEAST_INCHES, _MOST_INCHES, _INCH_STEP),
            "height": self._length_box("Height", " in", 0, _MOST_INCHES, _INCH_STEP),
            "font_size": self._length_box("Font size", " pt", least=4, most=48, step=1),
        }
        self.lengths["height"].setSpecialValueText("To suit")
        self.table_ranges = {name: self._ranges_field(name) for name in ("rows", "columns")}
        self.combos = {
            name: combo(name.capitalize(), tip, values, partial(self._set, name))
            for name, (tip, values) in _CHOICES.items()
        }
        self.dpi = spin(
            "Resolution", "Dots for each inch, recorded in the file", _RESOLUTIONS, partial(self._set, "dpi"), width=90
        )
        self.dpi.setSuffix(" dpi")
        self.limits = {name: self._limit_field(name) for name in ("x_min", "x_max", "y_min", "y_max")}
        self._limit_faults = dict.fromkeys(self.limits, "")  # why each end's text was refused, if it was
        self.fault = label(tone="fault", wraps=True)
        self.boxes = {name: described(QCheckBox(text), text, tip) for name, (text, tip) in _SWITCHES.items()}
        for name, box in self.boxes.items():
            box.toggled.connect(partial(self._set, name))
        for name, length_box in self.lengths.items():
            length_box.valueChanged.connect(partial(self._set_length, name))
        self._rows = self._titled_rows()
        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        for title, widget in self._rows.values():
            self.form.addRow(title, widget)
        self.form.addRow(self.fault)
        self.form.setRowVisible(self.fault, False)

    def _titled_rows(self) -> dict[str, tuple[str, QWidget]]:
        """Return the title and the widget of each row, from top to bottom, under the name of its setting."""
        rows: dict[str, tuple[str, QWidget]] = {
            "preset": ("For", self.preset),
            "width": ("Width", self.lengths["width"]),
            "height": ("Height", self.lengths["height"]),
            "font_size": ("Font size", self.lengths["font_size"]),
            "style": ("Style", self.combos["style"]),
            "captions": ("Captions", self.combos["captions"]),
            "legend": ("Legend", self.combos["legend"]),
        }
        for axis in "xy":
            ends = row(self.limits[f"{axis}_min"], label("to"), self.limits[f"{axis}_max"])
            rows[f"{axis}_min"] = (f"Range of {axis}", widget_of(ends))
        rows["numbers"] = ("Numbers", self.combos["numbers"])
        for name, field in self.table_ranges.items():
            rows[name] = (name.capitalize(), field)
        rows["dpi"] = ("Resolution", self.dpi)
        for name, box in self.boxes.items():
            rows[name] = ("", box)
        return rows

    def _length_box(self, name: str, unit: str, least: float, most: float, step: float) -> QDoubleSpinBox:
        """Return a box for a length on the printed page."""
        box = described(QDoubleSpinBox(), name, f"{name} on the printed page")
        box.setRange(least, most)
        box.setSingleStep(step)
        box.setSuffix(unit)
        box.setKeyboardTracking(False)
        WheelWhenFocused(box)
        return box

    def _set_length(self, name: str, value: float) -> None:
        """Store the width, the font size or the height. A height of 0 means automatic.

        The height is stored for this view alone. An Edit is an author's change to one part of one view's figure, and
        the field `high` of the Edit for the part PAGE holds the height. Any height that the document sets for all views
        is removed. A height between 0 and _LEAST_INCHES becomes _FIRST_HEIGHT if the height was automatic, and
        otherwise becomes automatic, so that the box's arrows step over that gap.
        """
        document = self._store.document
        if name != "height":
            self._set(name, value)
            return
        edit = document.edit_of(self._view, PAGE)
        height = value if value >= _LEAST_INCHES else None
        if 0 < value < _LEAST_INCHES and with_height_of_view(document, self._view).figure.height is None:
            height = _FIRST_HEIGHT
        document = replace(document, figure=replace(document.figure, height=None))
        self._store.edit(lambda _: document.with_edit(replace(edit, high=height)), run="figure")

    def _ranges_field(self, name: str) -> QLineEdit:
        """Return a field that says which rows or columns of a table to write."""
        field = described(QLineEdit(), name.capitalize(), f"The {name} to write, counted from 1, such as 1-10,15")
        field.setPlaceholderText("all")
        field.setMaxLength(_MAX_RANGES)
        field.textEdited.connect(partial(self._set, name))
        return field

    def _limit_field(self, name: str) -> QLineEdit:
        """Return a field for one end of an axis."""
        edit = described(
            QLineEdit(),
            name.replace("_", " "),
            "Empty for automatic. On a logarithmic axis give the power of ten, such as -6.",
        )
        edit.setPlaceholderText("auto")
        edit.textEdited.connect(partial(self._limit_typed, name))
        return edit

    def _limit_typed(self, name: str, text: str) -> None:
        """Store one end of an axis. While its text is refused, the end is automatic and the form says why."""
        try:
            value = read_range_end(text, _LARGEST_LIMIT)
        except CodeError as error:
            self._set(name, None)
            self._show_limit_fault(name, str(error))
        else:
            self._set(name, value)
            self._show_limit_fault(name, "")

    def _show_limit_fault(self, name: str, fault: str) -> None:
        """Mark the field of one end as faulty and give the reason, or clear both if `fault` is empty."""
        set_flag(self.limits[name], "faulty", bool(fault))
        self._limit_faults[name] = fault
        self.fault.setText(" ".join(self._limit_faults.values()).strip())
        self.form.setRowVisible(self.fault, bool(self.fault.text()))

    def _choose_preset(self, preset: str) -> None:
        if preset in PRESETS:
            self._change(width=PRESETS[preset].width, font_size=float(PRESETS[preset].font_size))

    def _set(self, name: str, value: object) -> None:
        self._change(**{name: value})

    def _change(self, **changes: Any) -> None:
        """Give new values to fields of the figure settings. Changes in quick succession undo as one."""
        document = self._store.document
        if "legend" in changes:  # choosing a place undoes a drag of the legend, in the view and in each of its panels
            kind = KINDS[self._view]
            for view in (kind, *kind.panel_views(document)):
                document = document.with_edit(Edit(view.name, "legend"))
        self._store.set(replace(document, figure=replace(document.figure, **changes)), run="figure")

    def show_settings(self, view: str, rows: set[str]) -> None:
        """Show the settings of the view with this name, but only those that are named in `rows`.

        The preset is shown whenever the width is. The row for an axis's range is named after its lower end, such as
        "x_min", and is shown only if the document sets one of its ends already, or one is being typed.
        """
        self._view = view
        settings = with_height_of_view(self._store.document, view).figure
        for axis in "xy":
            ends = f"{axis}_min", f"{axis}_max"
            if all(getattr(settings, end) is None and not self.limits[end].hasFocus() for end in ends):
                rows = rows - {f"{axis}_min"}
        if "width" in rows:
            rows = rows | {"preset"}
        for name, (_, widget) in self._rows.items():
            self.form.setRowVisible(widget, name in rows)
        self._show_values(settings)

    def _show_values(self, settings: FigureSettings) -> None:
        """Put the settings into the controls. An end of an axis is left alone while the user is typing it.

        The preset that is shown is found by the width alone.
        """
        matching = (name for name, preset in PRESETS.items() if preset.width == settings.width)
        show_value(self.preset, next(matching, "other"))
        show_value(self.dpi, settings.dpi)
        for name, choice in self.combos.items():
            show_value(choice, getattr(settings, name))
        for name, length_box in self.lengths.items():
            with QSignalBlocker(length_box):
                length_box.setValue(getattr(settings, name) or 0)
        for name, box in self.boxes.items():
            with QSignalBlocker(box):
                box.setChecked(getattr(settings, name))
        for name, field in self.table_ranges.items():
            if field.text() != getattr(settings, name):
                field.setText(getattr(settings, name))
        for name, edit in self.limits.items():
            if not (edit.hasFocus() and edit.isModified()):
                value = getattr(settings, name)
                edit.setText("" if value is None else f"{value:g}")
                self._show_limit_fault(name, "")
