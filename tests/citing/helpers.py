"""A library over a .bib written in the test."""

from bibplug.citing.library import Library
from bibplug.citing.lists.maker import ListRequest
from bibplug.citing.lists.numbering import numbered
from bibplug.citing.model import Citation, Cited
from bibplug.richtext import plain_text
from bibplug.settings import Settings

WORKS = r"""
@article{tides, author = {Jan Berg and Bo Wu}, title = {Tides}, journal = {Sea}, year = 2002, month = mar}
@article{waves, author = {Jan Berg and Bo Wu}, title = {Waves}, journal = {Sea}, year = 2002, month = oct}
@book{maps, author = {Ada van der Meer and Cy Lee and Di Roy}, title = {Maps}, publisher = {Port}, year = 1998}
@misc{buoys, title = {Buoys}}
@book{ice, editor = {Eva M{\"u}ller}, title = {Ice}, publisher = {Port}, year = 2011}
"""


class Site:
    def __init__(self, folder, bib=WORKS, **settings):
        (folder / "refs.bib").write_text(bib, encoding="utf-8")
        self.diagnostics = []
        settings = Settings.read({"strict_entries": True, **settings})
        self.library = Library(["refs.bib"], str(folder), settings, self.diagnostics.append)

    def draft(self, *keys, style=None, settings=None, **options):
        library = self.library
        keys, settings = keys or library.database.keys, settings or library.settings
        return library.start_list(ListRequest(keys, style or settings.style, settings, **options)).finish()

    def references(self, *keys, start=1, **options):
        return numbered(self.draft(*keys, **options), start)

    def alone(self, key):
        return self.library.start_alone(key, self.library.settings.style)()

    def texts(self, *keys, **options):
        return {each.key: spaced(each.body) for each in self.references(*keys, **options)}

    def labels(self, *keys, **options):
        return [(each.key, plain_text(each.label)) for each in self.references(*keys, **options)]

    def cite_rich(self, *works, form="p"):
        works = tuple(Cited(work) if isinstance(work, str) else work for work in works)
        return self.library.cite(Citation(works, form), {each.key: each for each in self.references()}.get)

    def cite(self, *works, form="p"):
        return spaced(self.cite_rich(*works, form=form))


def spaced(text):
    return plain_text(text).replace("\xa0", " ")
