"""A small database, and what a reader sees of a page."""

import re

from bs4 import BeautifulSoup

BIB = r"""
@article{tides, author = {Jan Berg and Bo Wu}, title = {Tides}, journal = {Sea Letters}, year = 2002}
@article{waves, author = {Jan Berg and Bo Wu}, title = {Waves}, journal = {Sea Letters}, year = 2002}
@book{maps, author = {Ada Meer}, title = {Maps}, publisher = {Harbour}, year = 1998}
@book{dunes, author = {Al Aa and Cy Lee and Di Roy}, title = {Dunes}, publisher = {Harbour}, year = 2021,
  doi = {10.1000/dunes}, abstract = {On sand.}}
"""
#: Keys as exports and older databases have them.
ODD_KEYS = ["DBLP:conf/x/Lee+20", "2020ApJ...900L..13A", "2019A&A...625A.135L", "O'Neil84", "lee_tides_2020", "Müller"]
ODD_BIB = "".join(f"@misc{{{key}, title = {{Odd}}}}\n" for key in [*ODD_KEYS, "a--b", "odd*key", "x_y_", "a@b"])


class Html:
    """A page, or the part of it that Markdown made. Making one checks what must hold on every page."""

    def __init__(self, source, *roots):
        self.source, self.whole = source, BeautifulSoup(source, "html.parser")
        self.soup = next(filter(None, map(self.whole.select_one, roots)), self.whole)
        assert not re.search(r"[\x02\x03]|bibplug-?[0-9a-f]{12}|bibplug-pending|klzzwxh|wzxhzdk", source)
        self.ids = [each["id"] for each in self.soup.select("[id]")]
        ours = [each for each in self.ids if each.startswith(("cite", "fn"))]
        assert len(ours) == len(set(ours))
        assert not self.soup.select("a a")

    def texts(self, selector):
        return [" ".join(each.get_text().split()) for each in self.soup.select(selector)]

    def attributes(self, selector, name):
        return [each.get(name) for each in self.soup.select(selector)]

    @property
    def citations(self):
        return self.texts(".bibplug-citation")

    @property
    def targets(self):
        return self.attributes(".bibplug-citation a.bibplug-ref", "href")

    @property
    def entries(self):
        return self.texts(".bibplug-text")

    @property
    def labels(self):
        return self.texts(".bibplug-label")

    @property
    def listed(self):
        """The plain keys of each list."""
        return [
            [entry["id"].removeprefix("cite-").partition("---")[0] for entry in each.select(".bibplug-entry[id]")]
            for each in self.soup.select(".bibplug-list")
        ]
