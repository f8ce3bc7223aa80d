"""Which entries a list holds and in what order: BibTeX's rules for citations, ``*`` and crossrefs."""

from collections.abc import Callable, Mapping, Sequence

from bibplug.bib.model import Entry
from bibplug.diagnostics import Code, Diagnostic, Report, Severity


class CiteList:
    """Is offered the database's entries in file order, and then settles their crossrefs.

    `fold` maps the spellings of one key to the same string. Keys cited after `everything_from`, the place of ``*``,
    take their place in file order like all the rest.
    """

    def __init__(self, cited: Sequence[str], fold: Callable[[str], str], everything_from: int | None = None) -> None:
        self._fold = fold
        self._everything = everything_from is not None
        self._cited = len(cited)
        self._keys = list(cited[:everything_from])
        self._entries: dict[int, Entry] = {}
        self._places = {fold(key): place for place, key in enumerate(cited)}
        self._awaited = {fold(key): key for key in cited[len(self._keys) :]}
        self._references: dict[int, int] = {}

    def wants(self, key: str) -> bool:
        return self._everything or self._fold(key) in self._places

    def add(self, kind: str, key: str, fields: Mapping[str, str], file: str, line: int) -> Entry | None:
        """Give a wanted entry its place, and the spelling of its key that was cited. None if the key is a repeat."""
        folded = self._fold(key)
        place = self._places.get(folded)
        if place is None or folded in self._awaited:
            place = self._append(self._awaited.pop(folded, key), folded)
        elif place in self._entries:
            return None
        elif place >= self._cited:
            self._keys[place] = key
        entry = self._entries[place] = Entry(kind, self._keys[place], fields, file, line)
        return entry

    def refer(self, key: str) -> None:
        """Count a crossref. Its parent is wanted from now on, which is why BibTeX needs parents after children."""
        if not self._everything:
            folded = self._fold(key)
            place = self._places[folded] if folded in self._places else self._append(key, folded)
            self._references[place] = self._references.get(place, 0) + 1

    def settle(self, min_crossrefs: int, report: Report, *, inherit: bool = True) -> list[Entry]:
        """The list. A child keeps its crossref only if the parent is listed too.

        Children get their parents' fields, unless the caller has seen to that and turns `inherit` off.
        """
        children = sorted(place for place, entry in self._entries.items() if "crossref" in entry.fields)
        parents = {place: self._join_parent(place, inherit) for place in children}
        for place, parent_place in parents.items():
            child, parent = self._entries[place], self._entries.get(parent_place)
            if parent is None or "crossref" in parent.fields:
                report(_bad_crossref(child, parent))
            if parent is None or not self._is_listed(parent_place, min_crossrefs):
                fields = {name: text for name, text in child.fields.items() if name != "crossref"}
                self._entries[place] = child._replace(fields=fields)
        missing = [key for place, key in enumerate(self._keys) if place not in self._entries]
        for key in (*missing, *self._awaited.values()):
            message = f'I didn\'t find a database entry for "{key}"'
            report(Diagnostic(Code.KEY_NOT_FOUND, message, key=key, transcript=f"Warning--{message}\n"))
        return [self._entries[place] for place in sorted(self._entries) if self._is_listed(place, min_crossrefs)]

    def _append(self, key: str, folded: str) -> int:
        place = self._places[folded] = len(self._keys)
        self._keys.append(key)
        return place

    def _is_listed(self, place: int, min_crossrefs: int) -> bool:
        return self._everything or place < self._cited or self._references[place] >= min_crossrefs

    def _join_parent(self, place: int, inherit: bool) -> int:
        """Fill in a child's missing fields, and return its parent's place, or -1."""
        child = self._entries[place]
        folded = self._fold(child.fields["crossref"])
        parent_place = self._places.get(folded, -1)
        if parent_place >= 0:
            # A key cited after * and never found still holds its old place, so BibTeX inherits from whatever is there.
            parent = self._entries.get(parent_place)
            key = self._awaited[folded] if folded in self._awaited else self._keys[parent_place]
            inherited = parent.fields if parent and inherit else {}
            fields = {**inherited, **child.fields, "crossref": key}
            self._entries[place] = child._replace(fields=fields)
        return parent_place


def _bad_crossref(child: Entry, parent: Entry | None) -> Diagnostic:
    if parent is None:
        severity, opening = Severity.ERROR, "A bad cross reference-"
        refers = f'refers to entry "{child.fields["crossref"]}", which doesn\'t exist'
    else:
        severity, opening = Severity.WARNING, "Warning--you've nested cross references"
        refers = f'refers to entry "{parent.key}", which also refers to something'
    message = f'entry "{child.key}" {refers}'
    transcript = f'{opening}--entry "{child.key}"\n{refers}\n'
    return Diagnostic(Code.BAD_CROSSREF, message, child.file, child.line, severity, child.key, transcript)
