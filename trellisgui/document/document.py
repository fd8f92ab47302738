"""This module defines the Document, which holds everything that decides what the window shows.

A Document is immutable, and each `with_...` method returns a changed copy. So undo only has to remember earlier
Documents, and a worker thread can read one safely. The command line and the Python interface draw from Documents too.

A view is one way to look at a code, such as its trellis or its weight enumerator. An Edit is an author's change to one
named part of a view's figure, such as a moved label. A Reading is what `notation/reader.py` makes of a typed text: the
code, and any termination, N or CRC that the text states.

Each row of the list of codes is a ListedCode. Its block is the terminated code: an encoder with its number N of trellis
sections, its termination and any CRC. So that they can be compared, the rows share either N or the number of
information symbols in a block, unless a row has a length of its own, as a block code always does. The selection is the
state or path that the user has clicked (see `view.py`).
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from trellisgui.codes.block import BlockCode
from trellisgui.codes.code import Code, validated
from trellisgui.codes.minimal import reduction
from trellisgui.codes.termination import Termination
from trellisgui.decoding.transmission import Transmission
from trellisgui.document.capture import Capture
from trellisgui.document.inheritance import chosen_block, chosen_octal, edit_for_another_code, stated_block
from trellisgui.document.listed import ListedCode
from trellisgui.document.points import MAX_SIMULATED, Measured, Simulated
from trellisgui.document.view import OptionValue, Selection, View
from trellisgui.errors import CodeError
from trellisgui.graphics.edits.edit import MAX_EDITS, Edit
from trellisgui.graphics.settings import FigureSettings
from trellisgui.notation.reading import Reading
from trellisgui.search.question import Search


def _nearest_sections(block: BlockCode, information: int) -> int:
    """Return the N at which a block's information symbols are nearest to this number, the larger N in a tie."""
    if block.nominal_dimension() == information:
        return block.sections
    enough = replace(block, sections=block.sections_for(information))
    if enough.sections == 1:
        return 1
    # One section less carries k symbols less. It is not taken if it would carry none.
    shorter = enough.nominal_dimension() - block.code.k
    if shorter > 0 and information - shorter < enough.nominal_dimension() - information:
        return enough.sections - 1
    return enough.sections


@dataclass(frozen=True)
class Document:
    """A Document is a list of codes, with the settings of their views and the results that are kept with them.

    The current code is the one that is edited and drawn. Tables and plots compare all the codes that are shown.
    """

    codes: tuple[ListedCode, ...]
    current: int = 0  # an index into `codes`
    information: int | None = None  # the information symbols that the blocks share; None if they share N instead
    max_weight: int | None = None  # the weight at which enumerators are cut; None counts every weight
    view: View = View()
    selection: Selection = Selection()
    figure: FigureSettings = FigureSettings()
    edits: tuple[Edit, ...] = ()
    transmission: Transmission = Transmission()  # the word that the views of decoding send and decode
    simulated: tuple[Simulated, ...] = ()  # error rates from the program's own trials
    measured: tuple[Measured, ...] = ()  # error rates that the user brought from elsewhere
    search: Search | None = None  # a search for good codes, with its results so far
    capture: Capture | None = None  # a received stream, whose code is looked for and which is decoded
    # These edits belonged to codes that the user has replaced by typing. They are not saved, but they return if the
    # user types their code again.
    edits_set_aside: tuple[tuple[Code, Edit], ...] = field(default=(), compare=False, repr=False)

    @property
    def listed(self) -> ListedCode:
        """The row of the current code. The properties below all describe this row."""
        return self.codes[self.current]

    @property
    def block(self) -> BlockCode:
        return self.listed.block

    @property
    def code(self) -> Code:
        return self.block.code

    @property
    def sections(self) -> int:
        return self.block.sections

    @property
    def termination(self) -> Termination:
        return self.block.termination

    @property
    def as_entered(self) -> bool:
        """Whether words are counted on the trellis of the encoder as entered, even if that is not minimal."""
        return self.block.is_entered

    def alone(self) -> "Document":
        """Return the document with the current code as its only one."""
        return replace(self, codes=(replace(self.listed, is_shown=True),), current=0, information=None)

    def with_listed(self, listed: ListedCode, sets_information: bool = True) -> "Document":
        """Replace the current row, and bring the selection and the shared lengths into line with it.

        If the rows share information and this row's N or CRC has changed, its new number of information symbols (its
        nominal dimension) becomes the shared one, unless `sets_information` is false. Otherwise its own N may be
        changed to carry the shared amount.
        """
        old = self.block
        new = listed.block
        changed = self._with_row(self.current, listed)
        if (old.code, old.is_entered) != (new.code, new.is_entered):
            # The trellis has changed, so a large diagram is drawn from its first state again.
            changed = replace(changed, selection=self._selection_for(new.code)).with_view(first_state=None)
        elif old != new and self.selection.kind != "event":
            # The selection's index numbered a word of the old block code. Error events do not depend on the block.
            changed = replace(changed, selection=replace(self.selection, index="0"))
        if old.length != new.length:  # the minimal trellis's order of symbols and its sections no longer fit
            changed = changed.with_view(symbol_order=None, section_lengths=None)
        is_resized = (new.sections, new.crc) != (old.sections, old.crc)
        if is_resized and sets_information and not listed.keeps_length and self.information is not None:
            changed = replace(changed, information=new.nominal_dimension())
        return changed.with_lengths_shared()

    def _selection_for(self, code: Code) -> Selection:
        """Return what is left of the selection on another trellis: only a typed input that fits the new encoder.

        An input that was typed for the dual code is not kept.
        """
        takes_same_inputs = (self.code.field, self.code.k) == (code.field, code.k)
        if takes_same_inputs and self.selection.kind == "input" and not self.selection.dual:
            return self.selection
        return Selection()

    def _with_row(self, index: int, listed: ListedCode) -> "Document":
        return replace(self, codes=(*self.codes[:index], listed, *self.codes[index + 1 :]))

    def with_row(self, index: int, **changes: Any) -> "Document":
        """Change fields of one row. Unlike `with_listed`, this leaves the selection and the other rows as they are."""
        return self._with_row(index, replace(self.codes[index], **changes))

    def sharing_rows(self) -> list[ListedCode]:
        """Return the rows that have no length of their own. The current one comes first if it is among them."""
        return [listed for listed in (self.listed, *self._others()) if not listed.keeps_length]

    def with_others_kept(self, code: Code) -> "Document":
        """Prepare the shared length for `code` to take the current code's place, so that no other row need change.

        If the rows share N and have one number k of inputs, and `code` has another, they begin to share information. At
        one N the blocks would differ in size several times over. The amount is that of the first other row.
        """
        others = [listed for listed in self._others() if not listed.keeps_length]
        if self.information is not None or self.listed.has_own_length or code.is_block or not others:
            return self
        input_counts = {listed.code.k for listed in self.sharing_rows()}
        if len(input_counts) > 1 or code.k in input_counts:
            return self
        return replace(self, information=others[0].block.nominal_dimension())

    def with_lengths_shared(self) -> "Document":
        """Give the common length to every code that has no length of its own.

        If the codes share information, each gets the N that comes nearest to it. Otherwise all get the current code's
        N, or the first sharing code's if the current one has its own length.
        """
        sharing = self.sharing_rows()

        def fitted(listed: ListedCode) -> ListedCode:
            if listed.keeps_length:
                return listed
            block = listed.block
            if self.information is None:
                sections = sharing[0].block.sections
            else:
                sections = _nearest_sections(block, self.information)
            return replace(listed, block=replace(block, sections=sections))

        return replace(self, codes=tuple(map(fitted, self.codes)))

    def with_code(self, code: Code, text: str | None = None) -> "Document":
        """Replace the current encoder. Without a text, it is written as polynomials.

        The termination and the CRC stay. So does N, unless the rows share information and it has to be fitted anew. A
        block code that is given memory gets the settings that it had displaced.
        """
        listed = self.listed.with_code(code, text)
        if self.block.is_one_word and not code.is_block:
            listed = replace(listed, block=replace(self._users_block(), code=code))
        return self.with_listed(listed)

    def _users_block(self) -> BlockCode:
        """Return the current block as the user chose it, with any N and termination that it shares with other rows."""
        block = chosen_block(self.listed)
        if not self.may_set_length() and (sharing := self.sharing_rows()):
            block = replace(block, sections=sharing[0].block.sections)
        terminations = {other.block.termination for other in self._others() if not other.block.is_one_word}
        if self.termination in terminations and not self.block.is_one_word:
            block = replace(block, termination=self.termination)  # so that the codes stay comparable
        return block

    def may_set_length(self) -> bool:
        """Tell whether the current code's N is its own affair, so that a new text may state another."""
        return self.listed.has_own_length or all(other.block.is_one_word for other in self._others())

    def with_reading(self, reading: Reading, text: str) -> "Document":
        """Put a new text, which was read as `reading`, in place of the current code's.

        A library code or a pasted script may bring a termination and a CRC. It may also bring N, unless other codes
        share that. A setting that the old text brought gives way to the user's earlier choice, unless the user has
        changed it since (see `inheritance.py`; `chosen_block` and `chosen_octal` return those choices). But a
        termination that another row has too is kept, unless the new text states one. The row's origin records the block
        before and after this text, for the next such change.
        """
        old = self.listed
        octal = chosen_octal(old)  # the convention for reading octal generators
        # `earlier` is the new code with the user's own choices, before the new text's settings are applied.
        as_entered = old.block.as_entered and reading.code == old.code
        earlier = replace(self._users_block(), code=reading.code, as_entered=as_entered)
        block = stated_block(reading, earlier, self.may_set_length())
        listed = replace(replace(old, octal=octal).with_reading(reading, text), block=block)
        listed = listed.with_origin(reading=reading, stated_block=block, earlier_block=earlier, earlier_octal=octal)
        prepared = self.with_edits_for(reading.code).with_others_kept(reading.code)
        return prepared.with_listed(listed, sets_information=False)

    def _others(self) -> tuple[ListedCode, ...]:
        return self.codes[: self.current] + self.codes[self.current + 1 :]

    def with_edits_for(self, code: Code) -> "Document":
        """Prepare the edits of figures for `code` to take the current code's place.

        Edits that concern the current code, such as a state's name, are set aside, unless another row has that code
        too. `edit_for_another_code` returns the part of such an edit that stays in force. An idle edit is one that
        changes nothing, and is dropped. Edits that were once set aside for the new code come back.
        """
        if code == self.code:
            return self
        edits = {(edit.view, edit.part): edit for edit in self.edits}
        set_aside = [(owner, edit) for owner, edit in self.edits_set_aside if owner != code]
        if all(other.code != self.code for other in self._others()):
            for edit in self.edits:
                if (remainder := edit_for_another_code(edit, self.listed.style)) != edit:
                    edits[edit.view, edit.part] = remainder
                    set_aside.append((self.code, edit))
        edits |= {(edit.view, edit.part): edit for owner, edit in self.edits_set_aside if owner == code}
        kept = tuple(edit for edit in edits.values() if not edit.is_idle)
        return replace(self, edits=kept[:MAX_EDITS], edits_set_aside=tuple(set_aside))

    def with_dual(self) -> "Document":
        """Replace the current code by its dual. The name and the CRC belonged to the code, and are dropped."""
        if self.code.k == self.code.n:
            raise CodeError("The dual of a code with k = n is the zero code, which has no encoder to show.")
        return self.with_code(validated(self.code.dual())).with_row(self.current, name="").with_block(crc=None)

    def with_minimal(self) -> "Document":
        """Replace the current encoder by a minimal encoder of the same code."""
        return self.with_code(validated(reduction(self.code).minimal))

    def with_block(self, **changes: Any) -> "Document":
        """Change fields of the current BlockCode: `sections`, `termination`, `crc` or `as_entered`."""
        return self.with_listed(replace(self.listed, block=replace(self.block, **changes)))

    def with_max_weight(self, max_weight: int | None) -> "Document":
        return replace(self, max_weight=max_weight)

    def with_view(self, **changes: OptionValue | None) -> "Document":
        """Change the open views (`diagram`, `result`) or any option by its key. None restores an option's default."""
        return replace(self, view=self.view.updated(**changes))

    def with_selection(self, selection: Selection) -> "Document":
        return replace(self, selection=selection)

    def with_simulated(self, points: Iterable[Simulated]) -> "Document":
        """Add simulated points. Each replaces an earlier point for the same block code, channel and noise level.

        Beyond MAX_SIMULATED points, those that were first added are dropped.
        """
        newest = {(run.block, run.channel, run.point): run for run in (*self.simulated, *points)}
        return replace(self, simulated=tuple(newest.values())[-MAX_SIMULATED:])

    def with_symbol_changed(self, place: int) -> "Document":
        """Move the received symbol at this place one step round a cycle, as a click on it does.

        The symbol takes each other value in turn, is then erased, and then returns to its first value.
        """
        changes = dict(self.transmission.changes)  # the error that is added at each place, with 0 for an erasure
        if place not in changes:
            changes[place] = 1
        elif changes[place] == 0:
            del changes[place]
        else:
            changes[place] = (changes[place] + 1) % self.code.q
        return replace(self, transmission=replace(self.transmission, changes=tuple(sorted(changes.items()))))

    def edit_of(self, view: str, part: str) -> Edit:
        """Return the edit of one part of a view's figure, or an edit that changes nothing if there is none."""
        return next((edit for edit in self.edits if (edit.view, edit.part) == (view, part)), Edit(view, part))

    def with_edit(self, edit: Edit) -> "Document":
        """Store an edit in place of the earlier one for the same part. An edit that changes nothing is dropped."""
        by_part = {(stored.view, stored.part): stored for stored in (*self.edits, edit)}
        if len(by_part) > MAX_EDITS:
            raise CodeError(f"A document holds up to {MAX_EDITS} edits of figures. Reset some first.")
        return replace(self, edits=tuple(stored for stored in by_part.values() if not stored.is_idle))


def new_document(reading: Reading, text: str) -> Document:
    """Return a document with default settings, whose only code is the one that was read from this text."""
    return Document((ListedCode(BlockCode(reading.code), ""),)).with_reading(reading, text)
