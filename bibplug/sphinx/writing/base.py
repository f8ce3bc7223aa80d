"""Citations, lists and footnotes as standard nodes. Writers for particular formats refine this."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from docutils import nodes
from sphinx.builders import Builder
from sphinx.errors import NoUri

from bibplug.citing.model import Reference
from bibplug.planning.results import Bibliography, ListedEntry, Shown
from bibplug.richtext import Font, Math, Ref, RichText, Span
from bibplug.richtext.operations import unlinked
from bibplug.sphinx.planning import SitePlan
from bibplug.sphinx.writing.inline import Inlines


class Writer(Inlines):
    """Makes nodes for one builder."""

    #: Whether a citation in a heading can be a link.
    links_in_headings = False

    def __init__(self, builder: Builder, plan: SitePlan) -> None:
        self.builder, self.plan = builder, plan
        #: The page whose placeholders are being replaced, to which links are relative.
        self.page = ""
        #: For each page, the others whose citations or lists have been written into it.
        self.copied_from: defaultdict[str, set[str]] = defaultdict(set)
        #: The id of each of that page's footnotes, by its name.
        self.note_anchors: Mapping[str, str] = {}

    def citation(self, shown: Shown) -> nodes.Element:
        """A citation in running text."""
        return nodes.inline("", "", *self.convert(shown.text, shown.entries))

    def any_citation(self, page: str, target: str, title: str | None) -> nodes.Element | None:
        """What an ``:any:`` role becomes, if it names an entry."""
        self.page = page
        shown = self.plan.cite_any(page, target)
        if shown and title:
            shown = shown._replace(text=(Ref(next(iter(shown.entries)), (title,)),))
        return self.citation(shown) if shown else None

    def bibliography(self, bibliography: Bibliography, enumtype: str) -> list[nodes.Element]:
        """A list that has entries, or a section for each of its groups."""
        blocks = []
        for group in bibliography.groups:
            block = self._list(bibliography, group.entries, enumtype)
            if group.heading:
                title = nodes.title("", "", self.text(group.heading))
                block = nodes.section("", title, block, ids=[group.anchor], classes=["bibplug-group"])
            blocks.append(block)
        return blocks

    def _list(self, bibliography: Bibliography, entries: Sequence[ListedEntry], enumtype: str) -> nodes.Element:
        if bibliography.record.is_citable:
            return self.labelled_list(entries)
        if bibliography.record.series == "bullet":
            return nodes.bullet_list("", *map(self.list_item, entries), bullet="*")
        if not bibliography.counts_down:
            return self._enumerated(entries, enumtype)
        # No docutils list counts down, so each entry is a list of its own.
        return nodes.container("", *(self._enumerated([entry], enumtype) for entry in entries))

    def _enumerated(self, entries: Sequence[ListedEntry], enumtype: str) -> nodes.Element:
        items = map(self.list_item, entries)
        return nodes.enumerated_list("", *items, enumtype=enumtype, start=entries[0].reference.number)

    def labelled_list(self, entries: Sequence[ListedEntry]) -> nodes.Element:
        """A list that citations lead to."""
        made = nodes.container()
        for entry in entries:
            made += self.entry(entry)
        return made

    def entry(self, entry: ListedEntry) -> list[nodes.Element]:
        """The blocks of an entry in such a list."""
        label = self.label(entry.reference)
        return self.entry_paragraphs(entry, (*label, " ") if label else ())

    def list_item(self, entry: ListedEntry) -> nodes.Element:
        """An entry in a bullet or enumerated list."""
        return nodes.list_item("", *self.entry_paragraphs(entry))

    def entry_paragraphs(self, entry: ListedEntry, lead: RichText = ()) -> list[nodes.Element]:
        """An entry's text, which starts with its anchor, and the fields shown under it."""
        paragraphs = self.paragraphs(entry.reference, entry.bibliography)
        paragraphs[0][:0] = [*self.anchor(entry), *self.convert(lead)]
        return paragraphs

    def anchor(self, entry: ListedEntry) -> list[nodes.Node]:
        """What a link to an entry leads to."""
        return [nodes.target("", "", ids=[entry.anchor])]

    def paragraphs(self, reference: Reference, holder: Bibliography | None) -> list[nodes.Element]:
        """A reference's text, and the fields shown under it. A footnote has no ``holder``."""
        entries = holder.entries if holder else {}
        words = (holder or self.plan).settings.words
        made = [self.text_line(reference.body or (reference.key,), entries)]
        for name, text in reference.shown_fields:
            made.append(self.shown_field(words.caption(name), text, entries))
        return made

    def text_line(self, text: RichText, entries: Mapping[str, ListedEntry]) -> nodes.Element:
        """The paragraph that holds an entry's text."""
        return nodes.paragraph("", "", *self.convert(text, entries))

    def shown_field(self, caption: str, text: RichText, entries: Mapping[str, ListedEntry]) -> nodes.Element:
        """A field under an entry."""
        lead = Span(Font.EMPHASIS, (f"{caption}:",))
        return nodes.paragraph("", "", *self.convert((lead, " ", *text), entries))

    def label(self, reference: Reference) -> RichText:
        """The label in its brackets, or nothing in a list that goes by author and year."""
        return unlinked(reference.list_label)

    def fill_footnote(self, footnote: nodes.Element, reference: Reference, *, is_linked: bool) -> None:
        """Give a footnote its text. ``is_linked`` tells whether a later one links to it."""
        footnote.extend(self.paragraphs(reference, None))

    def footnote_mark(self, mark: nodes.Element, reference: Reference) -> nodes.Element:
        """The link to a footnote."""
        return mark

    def part_marks(self, marks: Sequence[nodes.Element]) -> None:
        """Keep our marks, which are now in their places, from running into the marks beside them."""

    def footnote_citation(self, children: Sequence[nodes.Node], anchors: list[str]) -> nodes.Element:
        """The words and marks of a footnote citation, as one node. Back-links lead to its ``anchors``."""
        return nodes.inline("", "", *children)

    def formula(self, formula: Math) -> nodes.Node:
        return nodes.math(formula.tex, formula.tex)

    def link_to(self, entry: ListedEntry, children: list[nodes.Node]) -> list[nodes.Node]:
        address = self.address(entry)
        return [nodes.reference("", "", *children, internal=True, **address)] if address else children

    def link_to_note(self, name: str, children: list[nodes.Node]) -> list[nodes.Node]:
        if name not in self.note_anchors:
            return children
        return [nodes.reference("", "", *children, internal=True, refid=self.note_anchors[name])]

    def address(self, entry: ListedEntry) -> dict[str, str]:
        """The ``refid`` or ``refuri`` of a link to an entry, or nothing if this output lacks its list."""
        if not entry.bibliography.record.is_visible:
            return {}
        if entry.bibliography.page == self.page or self.plan.is_one_file:
            return {"refid": entry.anchor}
        try:
            return {"refuri": f"{self.builder.get_relative_uri(self.page, entry.bibliography.page)}#{entry.anchor}"}
        except NoUri:
            return {}

    def finish(self) -> None:
        """Write any file that the output needs beside its pages."""
