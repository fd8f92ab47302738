"""What the renderers share: the printed size of a figure, and the settings applied to it."""

from dataclasses import dataclass, replace

from trellisgui.document.view import FigureSettings
from trellisgui.errors import CodeError
from trellisgui.figures.chart import Chart
from trellisgui.figures.chart_layout import ChartLayout, lay_out
from trellisgui.figures.drawing import SMALL, Drawing
from trellisgui.figures.metrics import FONT_SIZE, width_of
from trellisgui.figures.palette import LIGHT, MONO, Palette
from trellisgui.figures.sheet import Page

WIDTHS = {"column": 3.5, "page": 7.16, "slide": 10.0}  # inches
MAX_HEIGHT = 9.0 * 72  # points; a taller drawing would not fit on a page
LEAST_FONT = 6.0


def page_for(settings: FigureSettings) -> Page:
    """A builder works at one font size, so a larger font is a narrower page."""
    return Page(settings.width * 72 * FONT_SIZE / settings.font_size, settings.captions)


@dataclass(frozen=True)
class Print:
    """A figure at its final size, in points."""

    figure: Drawing | Chart
    settings: FigureSettings
    width: float
    height: float
    scale: float  # from a drawing's points to the page's
    warnings: tuple[str, ...] = ()
    layout: ChartLayout | None = None  # of a chart

    @property
    def palette(self) -> Palette:
        return MONO if self.settings.style == "mono" else LIGHT


def prepared(figure: Drawing | Chart, settings: FigureSettings) -> Print:
    return _drawing(figure, settings) if isinstance(figure, Drawing) else _chart(figure, settings)


def _drawing(drawing: Drawing, settings: FigureSettings) -> Print:
    width, wanted = settings.width * 72, settings.font_size / FONT_SIZE
    tallest = max(MAX_HEIGHT, 1.3 * width)
    scale, warnings = min(wanted, width / drawing.width, tallest / drawing.height), []
    if scale < 0.98 * wanted:
        needed = (
            max(drawing.width * wanted, drawing.height * wanted / 1.3 if drawing.height * wanted > MAX_HEIGHT else 0)
            / 72
        )
        verdict = "too dense to read" if scale * SMALL < LEAST_FONT else "too large"
        warnings.append(
            f"At {settings.width:g} in the figure is {verdict}: its text shrinks to {scale * FONT_SIZE:.1f} pt. "
            f"It fits at {settings.font_size:g} pt in a width of {needed + 0.05:.1f} in; "
            f"or show one side, fewer labels or a smaller N."
        )
    return Print(drawing, settings, width, drawing.height * scale, scale, tuple(warnings))


def _chart(chart: Chart, settings: FigureSettings) -> Print:
    axes = []
    for axis, low, high in ((chart.x, settings.x_min, settings.x_max), (chart.y, settings.y_min, settings.y_max)):
        if low is not None and high is not None and high - low < 1e-9:
            raise CodeError(f"The axis range from {low:g} to {high:g} is empty. Give the lower end first.")
        axes.append(replace(axis, low=axis.low if low is None else low, high=axis.high if high is None else high))
    width, size = settings.width * 72, settings.font_size
    if width < 11 * size:
        raise CodeError(f"A plot with {size:g} pt text needs a width of at least {11 * size / 72 + 0.05:.1f} in.")
    chart = replace(chart, x=axes[0], y=axes[1])
    layout, warnings = lay_out(chart, width, size, settings.legend), []
    if layout.legend and any(width_of(series.name, size) + 3 * size > width for series in layout.legend.series):
        warnings.append("A name in the legend is wider than the figure. Shorten it, or choose a larger width.")
    if layout.covers_data:
        warnings.append(f"At the {settings.legend} the legend covers part of the plot. Choose “best” or “below”.")
    return Print(chart, settings, width, layout.height, size / FONT_SIZE, tuple(warnings), layout)
