"""doi.org, Crossref and DataCite on loopback, answering as their documentation says. The works are invented."""

import json
from urllib.parse import unquote

BIBTEX, CSL = "application/x-bibtex", "application/vnd.citationstyles.csl+json"
SICI = "10.1000/(SICI)1-2(99)3:4<5::AID-X>3.0.CO;2-[#]/a"
WEB_PAGE = b"<!DOCTYPE html><html><pre>\n@article{some, title = {Some other work}}\n</pre></html>"


def crossref(doi, kind, fields, key="Berg_2002"):
    return f" @{kind}{{{key}, url={{http://dx.doi.org/{doi}}}, DOI={{{doi.lower()}}}, {fields} }}\n"


def datacite(doi, kind, **fields):
    fields = {"doi": doi.upper(), "url": "https://example.org/7", "keywords": "a, b", "copyright": "Open"} | fields
    lines = ",\n".join(f"  {name} = {{{text}}}" for name, text in fields.items())
    return f"@{kind}{{https://doi.org/{doi.lower()},\n{lines}\n}}\n"


CROSSREF = {
    "10.1000/Tides": (
        "article",
        "title={Tides of the North Sea &amp; <i>E. coli</i> DNA: 5% more CO<sub>2</sub>}, volume={3}, "
        "number={2}, journal={Sea &amp; Shore}, publisher={Port}, author={Berg, Jan and Müller, Özlem}, year={2002}, "
        "ISSN={1234-5679}, month=Sept, pages={10–19}",
    ),
    SICI: (
        "article",
        "title={The tides again}, volume={4}, journal={Sea}, author={Berg, Jan}, year={2002}, month=Aug",
    ),
    "10.1000/chapter_1": (
        "inbook",
        "title={Über Dünen in Ägypten}, ISBN={9780000000002}, booktitle={Sand}, publisher={Port}, "
        "author={Østby, Łucja and van der Aa, Al}, year={2010}, pages={1–9}",
    ),
    "10.1000/preprint": (
        "article",
        "title={A map of mRNA}, publisher={Harbour Laboratory}, author={ and Wu, Bo}, year={2021}, month=May",
    ),
}
RECORDS = {
    SICI.lower(): {"type": "journal-article", "article-number": "e77"},
    "10.1000/preprint": {"type": "posted-content", "institution": [{"name": "seaRxiv"}]},
}
ENTRIES = {doi.lower(): crossref(doi, *entry) for doi, entry in CROSSREF.items()} | {
    "10.48550/arxiv.2101.01234": datacite(
        "10.48550/arXiv.2101.01234",
        "misc",
        author="Li, Wei",
        title="On $O(N_{ij})$ Waves in\n  Lake Chad",
        publisher="arXiv",
        year=2021,
    ),
    "10.48550/arxiv.astro-ph/0601001": datacite(
        "10.48550/arXiv.astro-ph/0601001", "article", author="Aa, Al", title="Moons", publisher="arXiv", year=2006
    ),
    "10.5281/zenodo.7": datacite(
        "10.5281/zenodo.7",
        "software",
        author="{The Tide Team} and Cc, Cy",
        title="tide_tool: v1.0",
        publisher="Zenodo",
        year=2020,
    ),
}


class Registries:
    """``resolver`` redirects to ``registry``, whose address names no format."""

    def __init__(self, new_server):
        self.resolver, self.registry = new_server(), new_server()
        self.resolver.answer, self.registry.answer = self._resolve, self._answer
        self.entries, self.headers = dict(ENTRIES), {"X-Rate-Limit-Limit": 5, "X-Rate-Limit-Interval": "1s"}

    def _resolve(self, path, _):
        if unquote(path[1:]).lower() not in self.entries:
            return 404, {"Content-Type": "text/html"}, WEB_PAGE
        return 302, {"Location": self.registry.url + path}, b""

    def _answer(self, path, headers):
        doi = unquote(path[1:]).lower()
        if doi == "landing":
            return 200, {"Content-Type": "text/html"}, WEB_PAGE
        if headers["Accept"] == CSL and doi in RECORDS:
            return 200, self.headers | {"Content-Type": CSL}, json.dumps(RECORDS[doi]).encode()
        if headers["Accept"] != BIBTEX:
            return 303, {"Location": "/landing"}, b""
        entry = self.entries[doi]
        return (200, self.headers | {"Content-Type": BIBTEX}, entry.encode()) if isinstance(entry, str) else entry
