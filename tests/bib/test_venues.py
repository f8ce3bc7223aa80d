"""Where a work appeared is shown once, under any style, and an exporter's bookkeeping is not shown."""

import shutil
import subprocess

import pytest

from bibplug.citing.library import Library
from bibplug.richtext import plain_text
from bibplug.settings import Settings
from tests.bib.helpers import forgiving

# Each has the word Zebra in the field that BibTeX's styles ignore for its type.
PLACES = [
    "@misc{k, publisher={Zebra}",
    "@misc{k, journal={Zebra}",
    "@misc{k, institution={Zebra}",
    "@misc{k, organization={Zebra}",
    r"@misc{k, publisher={Zebra}, journal={Zebra repository}, howpublished={\url{https://example.org/a}}",
    "@misc{k, publisher={Zebra}, howpublished={Leaflet}",
    "@online{k, organization={Zebra}",
    "@online{k, journal={Zebra}",
    "@software{k, publisher={Zebra}",
    "@dataset{k, publisher={Zebra}",
    "@booklet{k, publisher={Zebra}",
    "@poem{k, journal={Zebra}, volume=3, pages={1-9}",
    "@article{k, booktitle={Zebra}",
    "@article{k, publisher={Zebra}",
    "@article{k, journal={J}, volume=3, articleno={Zebra}",
    "@article{k, journal={J}, volume=3, art_number={Zebra}",
    "@article{k, journal={J}, collaboration={Zebra}",
    "@conference{k, journal={Zebra}",
    "@inproceedings{k, booktitle={B}, publisher={Zebra}, organization={Zebra}",
    "@inproceedings{k, booktitle={B}, articleno={Zebra}",
    "@book_section{k, journal={Zebra}, publisher={P}",
    "@newspaper_article{k, journal={Zebra}",
    "@working_paper{k, publisher={Zebra}",
    "@book{k, journal={Zebra}, pages={1-9}, publisher={P}",
    "@book{k, institution={Zebra}",
    "@book{k, publisher={P}, translator={Zebra, Helen}",
    "@manual{k, publisher={Zebra}",
    "@phdthesis{k, university={Zebra}",
    "@mastersthesis{k, publisher={Zebra}",
    "@unpublished{k, eventtitle={Zebra}, note={Slides}",
    "@unpublished{k, institution={Zebra}, note={Talk at Zebra}",
]


@pytest.mark.parametrize("style", ["plain", "authoryear", "ieee", "plainnat", "IEEEtran", "ACM-Reference-Format"])
def test_where_a_work_appeared_is_shown_once(style, tmp_path):
    is_built_in = style in ("plain", "authoryear", "ieee")
    if not is_built_in and not (shutil.which("kpsewhich") and subprocess.getoutput(f"kpsewhich {style}.bst")):
        pytest.skip(f"{style}.bst is not installed")
    entries = [place.replace("{k,", f"{{k{number},") for number, place in enumerate(PLACES)]
    rest = ", author={Ann Lee}, title={Tides}, year=2020}\n"
    (tmp_path / "refs.bib").write_text("".join(entry + rest for entry in entries))
    library = Library(["refs.bib"], str(tmp_path), Settings(style=style), lambda _: None)
    texts = [plain_text(reference.body) for reference in library.make_list(library.database.keys)]
    assert len(texts) == len(PLACES)
    assert [text for text in texts if text.lower().count("zebra") != 1] == []


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("cited By 12", None),
        ("cited By (since 1996)3; Article in Press", "Article in Press"),
        ("Cited by: 3; All Open Access, Gold Open Access, Green Open Access", None),
        ("cited By 0; Conference of Sea Letters ; Conference Date: 1 May 2016; Conference Code:121", None),
        ("Export Date: 1 January 2020; Cited By: 5", None),
        (r"Number: 7 Publisher: Acme Inc. \_eprint: https://example.org/a.pdf", None),
        ("Conference Name: Sea Letters", None),
        ("Google-Books-ID: x3AbC OCLC: 12345 PMID: 7", "PMID: 7"),
        ("Sea Letters", None),
        ("Cited by Darwin in 1859", "Cited by Darwin in 1859"),
        ("Publisher: Acme. Reprinted with corrections", "Publisher: Acme. Reprinted with corrections"),
        ("OCLC: 12345, the only copy", "OCLC: 12345, the only copy"),
        ("Number: 8", "Number: 8"),
    ],
)
def test_bookkeeping_is_left_out_and_remarks_are_kept(typed, shown):
    entries, _ = forgiving(f"@article{{k, journal={{Sea Letters}}, number=7, note={{{typed}}}}}")
    assert entries["k"].fields.get("note") == shown


@pytest.mark.parametrize(
    ("typed", "pages"),
    [
        ("pages={null}", None),
        ("pages={1--29}, articleno=142", "142:1--142:29"),
        ("pages={47--52}, art_number=7471", "47--52"),
        ("pages={n/a-n/a}", None),
        ("elocation-id={512582}, doi={10.1101/512582}", None),
        ("pages={arXiv:2009.00001}, eid={arXiv:2009.00001}, eprint={2009.00001}", None),
    ],
)
def test_pages_and_article_numbers(typed, pages):
    assert forgiving(f"@article{{k, journal={{J}}, {typed}}}")[0]["k"].fields.get("pages") == pages
