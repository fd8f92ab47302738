from dataclasses import replace

from trellisgui.codes.termination import termination_named
from trellisgui.computing.work import Work
from trellisgui.document.document import FigureSettings, Selection, new_document
from trellisgui.figures.kinds import KINDS
from trellisgui.figures.sheet import Page
from trellisgui.figures.text import as_text
from trellisgui.notation.reader import read_code


def document(text="forney-1", sections=8, termination="tail-biting", selection=None, figure=None, **view):
    made = new_document(read_code(text), text).with_view(**view)
    changes = {"selection": selection or Selection(), "figure": FigureSettings(**(figure or {}))}
    return replace(made, sections=sections, termination=termination_named(termination), **changes)


def with_pin(own, other, name=None):
    return replace(own, pins=(*own.pins, *other.pinned(name or other.name or "pin").pins))


def sheet(kind, made, width=None):
    return KINDS[kind].sheet(made, Page(width), Work())


def said(built):
    return " ".join(as_text(note.text) for note in built.notes if note.tone != "hint")
