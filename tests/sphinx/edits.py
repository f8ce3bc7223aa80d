"""A site that is edited at random."""

import random
import re

from bibplug.styles import find_style
from tests.sphinx.helpers import toctree

ROLES = ("cite", "cite:p", "cite:t", "cite:year", "cite:empty", "footcite", "footcite:t")
LISTS = (
    "",
    ":filter: docname in docnames",
    ":filter: docname in docnames\n   :style: unsrt",
    ":notcited:\n   :labelprefix: N",
    ':list: enumerated\n   :filter: year > "2001"',
)
SETTINGS = {
    "bibtex_default_style": ("own", "unsrt", "alpha", "authoryear"),
    "bibtex_reference_style": ("auto", "super", "author_year"),
    "bibtex_tooltips": (True, False),
    "bibtex_tooltips_style": ("", "abbrv"),
    "bibtex_backlinks": (True, False),
    "bibtex_compress_citations": (False, True),
    "bibtex_max_authors": (0, 1),
    "bibtex_copy_bibtex": (False, True),
    "bibtex_show_fields": ([], ["annote"]),
    "bibtex_cite_id": ("", "work-{key}"),
    "bibtex_bibliography_id": ("", "list-{bibliography_count}"),
    "bibtex_bibliography_header": ("", ".. rubric:: Works"),
}
KEYS = [f"k{number}" for number in range(8)]


class Editor:
    def __init__(self, site, seed, **fixed_settings):
        self.site, self.random = site, random.Random(seed)
        self.settings = fixed_settings | {name: values[0] for name, values in SETTINGS.items()}
        self.entries = {key: self._entry(key) for key in KEYS}
        self.pages = ["a", "b", "c", "sub/d", "sub/e", "refs"]
        for page in self.pages:
            self._write_page(page)
        self.edit_entry()
        self.edit_style()
        self.edit_toctree()
        self.site.configure(**self.settings)

    def edits(self, rounds):
        """Make each kind of edit once in each round, in any order, and yield its name."""
        kinds = [self.edit_page, self.add_page, self.delete_page, self.edit_toctree]
        kinds += [self.edit_entry, self.edit_style, self.edit_setting]
        for _ in range(rounds):
            for edit in self.random.sample(kinds, len(kinds)):
                edit()
                yield edit.__name__

    def edit_page(self):
        self._write_page(self.random.choice(self.pages))

    def add_page(self):
        self.pages.append(f"new{self.random.randrange(10**6)}")
        self._write_page(self.pages[-1])

    def delete_page(self):
        page = self.random.choice([page for page in self.pages if page not in ("a", "refs")])
        self.pages.remove(page)
        (self.site.source / f"{page}.rst").unlink()
        self.edit_toctree()

    def edit_toctree(self):
        """One page is left out."""
        self.site.write("index", "Index\n=====\n\n" + toctree(*self.random.sample(self.pages, len(self.pages) - 1)))

    def edit_entry(self):
        first, second = self.random.sample(KEYS, 2)
        self.entries |= {first: self._entry(first), second: self._entry(second) if self.random.random() < 0.7 else ""}
        self.site.write("refs.bib", "".join(self.entries.values()))

    def edit_style(self):
        source = find_style(self.random.choice(("unsrt", "plain", "abbrv"))).data.decode()
        self.site.write("own.bst", re.sub('" and "', self.random.choice(('" and "', '" with "')), source))

    def edit_setting(self):
        name = self.random.choice(list(SETTINGS))
        self.settings[name] = self.random.choice([value for value in SETTINGS[name] if value != self.settings[name]])
        self.site.configure(**self.settings)

    def _entry(self, key):
        pick = self.random.choice
        authors = " and ".join(self.random.sample(("Ann Adams", "Bo Berg", "Wei Wu"), pick((1, 2))))
        extra = pick(("", "", f"note = {{See \\cite{{{pick(KEYS)}}}}}", f"annote = {{Read {pick(range(9))} times}}"))
        return f"@misc{{{key}, author = {{{authors}}}, title = {{On {key}}}, year = {pick((2001, 2002))}, {extra}}}\n"

    def _citation(self):
        return f":{self.random.choice(ROLES)}:`{','.join(self.random.sample(KEYS, self.random.choice((1, 1, 3))))}`"

    def _write_page(self, page):
        def sometimes(text, chance=0.25):
            return text if self.random.random() < chance else ""

        blocks = [
            f":orphan:\n\n.. _label-{page}:\n\nPage {page} {sometimes(self._citation())}\n{'=' * 60}",
            *(f"Text {self._citation()}." for _ in range(self.random.randrange(4))),
            sometimes(":ref:`label-a` :doc:`/a`"),
            sometimes(f"Part {self._citation()}\n{'-' * 60}"),
            sometimes(".. footbibliography::"),
            ".. bibliography::" if page == "refs" else sometimes(f".. bibliography::\n   {self.random.choice(LISTS)}"),
        ]
        self.site.write(page, "\n\n".join(blocks) + "\n")
