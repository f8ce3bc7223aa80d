"""Making an entry short enough for a card."""

from itertools import groupby

from bibplug.patterns import lazy
from bibplug.richtext import RichText, plain_text
from bibplug.richtext.operations import merged, sliced

# A card on a phone shows about this many characters.
_ROOM = 450
# A piece is some text and the separator after it. "Ann Lee, " is one piece, and "Lee, A., " is two.
_PIECE = lazy(r".+?(?:[,;·]\s|[，、；]|\sand\s|$)")
_LONGEST_NAME = 60
_PIECES_BEFORE_GAP = 4
# The title, the journal and the pages can look like more names, so the gap ends well before the last short piece.
_PIECES_AFTER_GAP = 12


def with_fewer_names(entry: RichText) -> RichText:
    """With "…" for the middle of each very long list of names, so that the title and the links stay in sight.

    A style does not mark its names, so a list of them is known by its many short pieces in a row.
    """
    text = plain_text(entry)
    if len(text) <= _ROOM:
        return entry
    kept: RichText = ()
    position = 0
    for are_short, run in groupby(_PIECE.finditer(text), lambda piece: len(piece[0]) <= _LONGEST_NAME):
        gap = list(run)[_PIECES_BEFORE_GAP:-_PIECES_AFTER_GAP]
        gap = gap[: len(gap) // 2 * 2]  # An even number parts no surname from its initials.
        if are_short and gap:
            kept += (*sliced(entry, position, gap[0].start()), "… ")
            position = gap[-1].end()
    return merged([*kept, *sliced(entry, position)]) if kept else entry
