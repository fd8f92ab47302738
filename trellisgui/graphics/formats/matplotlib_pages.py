"""This module writes several pages of one size as a PDF file, or as the frames of an animated GIF.

Each page is a Print, which is a figure at its final size in points (see printing.py). A `Work` is told the progress
after each page, and can cancel the writing at any shape. Like a single figure, the files hold no dates.
"""

import io
from collections.abc import Sequence

import trellisgui.graphics.formats.matplotlib_import  # noqa: F401

# isort: split
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from PIL import Image

from trellisgui.computing.work import Work
from trellisgui.graphics.formats.matplotlib_figure import build_figure, house_style
from trellisgui.graphics.formats.printing import Print

_GIF_WIDTH = 1280  # pixels
_FRAME_TIME = 2500  # milliseconds, enough to read a sentence
_LAST_FRAME_TIME = 6000  # the result stays longer, before the animation starts again
_PALETTE_SAMPLES = 5  # frames, spread over the animation, from which its colours are chosen
_NEARLY_WHITE = 246  # a colour with this much red, green and blue, out of 255, is taken for the paper's


def as_pdf(pages: Sequence[Print], source: str | None, work: Work) -> bytes:
    """Return a PDF file of the pages. `source`, the packed document that they were made from, goes in its metadata."""
    output = io.BytesIO()
    file = PdfPages(output, metadata={"Creator": "trellisgui", "CreationDate": None, "Keywords": source})
    for index, page in enumerate(pages):
        work.check(index / len(pages))
        with house_style():  # entered for each page, since a preview on another thread has to wait meanwhile
            file.savefig(build_figure(page, work.apart()))  # type: ignore[no-untyped-call]
    with house_style():  # the fonts are written now
        file.close()  # type: ignore[no-untyped-call]
    return output.getvalue()


def as_image(page: Print, width: int, work: Work) -> Image.Image:
    """Return a page as a picture that is `width` pixels wide."""
    with house_style():
        figure = build_figure(page, work.apart())
        figure.set_dpi(width / figure.get_figwidth())
        canvas = FigureCanvasAgg(figure)
        pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    return Image.frombytes("RGBA", size, pixels).convert("RGB")


def _palette_of(pictures: Sequence[Image.Image]) -> Image.Image:
    """Choose 256 colours for these pictures of one size, and return them as the palette of an image."""
    together = Image.fromarray(np.vstack([np.asarray(picture) for picture in pictures]))
    palette = together.quantize(method=Image.Quantize.FASTOCTREE)
    colours = np.array(palette.getpalette(), np.uint8).reshape(-1, 3)
    colours[colours.min(axis=1) >= _NEARLY_WHITE] = 255  # averaging has made the paper a very light grey
    palette.putpalette(colours.tobytes())
    return palette


def as_gif(pages: Sequence[Print], work: Work) -> bytes:
    """Return a GIF that shows the pages in turn, for ever. All frames share their colours, so that none flickers."""
    sampled = sorted({round(place) for place in np.linspace(0, len(pages) - 1, _PALETTE_SAMPLES)})
    samples: dict[int, Image.Image] = {}
    for index in sampled:
        work.check(len(samples) / len(pages))
        samples[index] = as_image(pages[index], _GIF_WIDTH, work)
    palette = _palette_of(list(samples.values()))
    frames = []
    for index, page in enumerate(pages):
        work.check((index + len(samples)) / len(pages))
        picture = samples.pop(index) if index in samples else as_image(page, _GIF_WIDTH, work)
        frames.append(picture.quantize(palette=palette, dither=Image.Dither.NONE))
    output = io.BytesIO()
    durations = [_FRAME_TIME] * (len(frames) - 1) + [_LAST_FRAME_TIME]
    frames[0].save(output, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0, optimize=False)
    return output.getvalue()
