"""The ieee style reads as IEEEtran does. The texts here are IEEEtran 1.14's, and one test holds them to that."""

import re

import pytest

from bibplug.files import kpsewhich
from tests.styles.runs import HERE, tex_style

BIB = (HERE / "types.bib").read_text(encoding="utf-8") + (
    """
    @misc{title-last, author = {Ada Fell}, title = {Spray}}
    @misc{no-title, author = {Cy Cove and Di Dune and others}, year = 2001}
    @book{translated, author = {Ed Eel}, editor = {Bo Wu}, title = {Nets}, publisher = {Gull Press}, year = 1950}
    """
)

EXPECTED = {
    "article": r"J. Berg and B. Wu, ``Tides of the {Baltic} sea,'' {\em Coastal Letters}, vol. 12, no. 3, pp. "
    "101--118, Sep. 2002.",
    "book": r"R. L. Jones, {\em A Field Guide to Dunes}, 2nd ed., ser. Shore Books. Hull: Gull Press, 1979, vol. 4.",
    "booklet": "I. Kristiansen, ``Walking the flats,'' Leaflet, Esbjerg, 1974.",
    "conference": r"J.-P. Roux, ``Is sand a fluid?'' in {\em Proc. Grain Symposium}, Lyon, Jun. 1998, p. 7.",
    "inbook": r"A. Sol and T. Lee, Eds., {\em Estuaries}, 3rd ed. Hull: Gull Press, 1991, ch. 3, pp. 40--61.",
    "incollection": r"M. van der Meer, ``Salt and silt,'' in {\em Marsh Studies}, A. Sol and T. Lee, Eds. Hull: Gull"
    " Press, 1992, pp. 51--84.",
    "inproceedings": r"J. Berg, B. Wu, and S. Ford, Jr., ``Counting waves,'' in {\em Proc. Wave Congress}, T. Lee, "
    "Ed., Wave Society. Hull: Gull Press, 2005, pp. 1--9.",
    "manual": r"{\em Buoy Handbook}, 11th ed., Harbour Office, Kiel, 2010.",
    "mastersthesis": "E. Nagy, ``Drift of kelp,'' Master's thesis, Coast University, Bergen, 2011.",
    "misc": r"O. Diaz {\em et al.}, ``Tide tables,'' Data set, Jan. 2020.",
    "phdthesis": "L. Chen, ``Sorting of pebbles,'' Ph.D. dissertation, Coast University, 2015.",
    "proceedings": r"T. Lee, Ed., {\em Proc. Wave Congress}. Hull: Gull Press, 2005.",
    "techreport": "U. Patel, ``Dyke heights,'' Flood Institute, Delft, Tech. Rep. FI-17, May 1987.",
    "unpublished": "K. Ito, ``Notes on foam,'' 2021, 2nd draft.",
    "title-last": "A. Fell, ``Spray.''",
    "no-title": r"C. Cove, D. Dune {\em et al.}, 2001.",
    "translated": r"E. Eel, {\em Nets}, B. Wu, Ed. Gull Press, 1950.",
}


def test_every_type_in_order_of_citation(run):
    keys = sorted(EXPECTED, reverse=True)
    output = run("ieee", BIB, ",".join(keys))
    assert list(output.items.items()) == [(key, ("", EXPECTED[key])) for key in keys]


@pytest.mark.needs("bibtex", "kpsewhich")
def test_the_expected_texts_are_those_of_ieeetran():
    if not kpsewhich("IEEEtran.bst"):
        pytest.skip("IEEEtran.bst is not installed")
    texts = tex_style("IEEEtran", BIB).texts
    respelled = {
        key: re.sub(r"\\hskip.*?\\relax", "", text).replace(r"\emph{", r"{\em ") for key, text in texts.items()
    }
    assert respelled == EXPECTED


@pytest.mark.parametrize(
    ("entry", "text"),
    [
        (
            "@article{k, journal = {Sea}, volume = 3, articleno = 142",
            r"A. Lee, ``Tides,'' {\em Sea}, vol. 3, 2020, Art. no. 142.",
        ),
        ("@misc{k, urldate = {2023-09-04}", "A. Lee, ``Tides,'' 2020. Accessed: Sep. 4, 2023."),
        ("@misc{k, urldate = {spring 2023}", "A. Lee, ``Tides,'' 2020. Accessed: spring 2023."),
        ("@misc{k, urldate = {2023-09-04}, doi = {10.1/a}", "A. Lee, ``Tides,'' 2020."),
        (
            "@software{k, version = {Version 1.2}, publisher = {Depot}",
            r"A. Lee. {\em Tides}. (version 1.2, 2020). Depot.",
        ),
        ("@dataset{k, publisher = {Depot}", "A. Lee, 2020, ``Tides,'' Depot."),
    ],
)
def test_what_ieeetran_has_no_layout_for(run, entry, text):
    """These follow the patterns of IEEE's reference guide."""
    assert run("ieee", entry + ", author = {Ann Lee}, title = {Tides}, year = 2020}").texts == {"k": text}
