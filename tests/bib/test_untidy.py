"""Which problems a build only counts, and which it warns of."""

import pickle

import pytest

from bibplug.citing.library import Library
from bibplug.citing.works.untidy import is_untidy
from bibplug.richtext import Link, walk
from bibplug.settings import Settings

WORK = "author={Ann Lee}, title={Tides}, year=2020"
ARTICLE = f"@article{{k, {WORK}, journal={{J}}"

UNTIDY = {
    "a chapter with no publisher": f"@incollection{{k, {WORK}, booktitle={{B}}}}",
    "no note": f"@unpublished{{k, {WORK}}}",
    "an empty journal": f"@article{{k, {WORK}, journal={{}}, fjournal={{}}}}",
    "a preprint": f"@article{{k, {WORK}, doi={{10.1101/1}}}}",
    "no title, as physicists cite": "@article{k, author={Ann Lee}, journal={J}, volume=3, year=2020}",
    "no author": "@article{k, title={Editorial}, journal={J}, year=2020}",
    "a style's advice": f"@book{{k, {WORK}, publisher={{P}}, volume=1, number=2}}",
    "a type of its own": f"@poem{{k, {WORK}}}",
    "commas between names": "@misc{k, author={Ann Lee, Bo Wu, Cy Xu}, title={T}}",
    "a missing comma": f"@misc{{k {WORK}}}",
    "an extra comma": f"@misc{{k, {WORK},, note={{n}}}}",
    "an unclosed entry": f"@misc{{k, {WORK},",
    "no braces": f"@misc{{k, {WORK},\n note = two words\n}}",
    "a space in a field's name": f"@misc{{k, {WORK}, Funding Text 1={{x}}}}",
    "a key in another case": f"@misc{{K, {WORK}}}",
    "one value twice": f"{ARTICLE}, month=jan, month={{1}}, doi={{10.1/a}}, doi={{https://doi.org/10.1/a}}}}",
    "two addresses": f"{ARTICLE}, url={{https://a.org}}, url={{https://b.org}}}}",
    "a parent that is not needed": f"@inproceedings{{k, {WORK}, booktitle={{B}}, crossref={{none}}}}",
    "one work twice": f"{ARTICLE}}}\n@article{{k, author={{Lee, A.}}, title={{{{T}}ides.}}, year=2020, pages=3}}",
    "one DOI twice": f"{ARTICLE}, doi={{10.1/a}}}}\n@misc{{k, title={{On Tides}}, doi={{10.1/A}}}}",
    "a work and its preprint": f"{ARTICLE}}}\n@misc{{k, author={{A. Lee}}, title={{Tides}}, year=2019, eprint={{1}}}}",
}
FAULTY = {
    "nothing to go by": "@article{k, author={Ann Lee}, year=2020}",
    "a misspelled field": f"@article{{k, {WORK}, jounral={{J}}}}",
    "a plural field": "@article{k, authors={Ann Lee}, title={T}, journal={J}, year=2020}",
    "a field in two words": f"@misc{{k, {WORK}, book title={{B}}}}",
    "stray text": f"@misc{{k, {WORK},\n see p. 3,\n note={{n}}}}",
    "an open brace": f"@misc{{k, note={{a {{b,\n {WORK}}}",
    "an undefined abbreviation": f"@article{{k, {WORK}, journal=apj}}",
    "an unknown command": rf"@misc{{k, {WORK}, note={{\fancy}}}}",
    "two values": f"@misc{{k, {WORK}, year=2021}}",
    "a parent that is needed": f"@misc{{k, {WORK}, crossref={{none}}}}",
    "two titles": f"{ARTICLE}}}\n@misc{{k, author={{Ann Lee}}, title={{Tides, Part II}}, year=2020}}",
    "two authors": f"{ARTICLE}}}\n@misc{{k, author={{Bo Wu}}, title={{Tides}}, year=2020}}",
    "two years": f"{ARTICLE}}}\n@misc{{k, author={{Ann Lee}}, title={{Tides}}, year=2010}}",
    "two DOIs": f"{ARTICLE}, doi={{10.1/a}}}}\n{ARTICLE}, doi={{10.1/b}}}}",
}


def build(folder, *texts):
    """The reference for the key "k", and whether each problem is only untidy."""
    names = [f"refs{number}.bib" for number in range(len(texts))]
    for name, text in zip(names, texts, strict=True):
        (folder / name).write_text(text)
    heard = []
    library = Library(names, str(folder), Settings(style="plain"), heard.append, everything=True)
    (reference,) = library.make_list([library.resolve("k", heard.append)])
    # Sphinx moves a diagnostic to another place, and between processes.
    moved = [pickle.loads(pickle.dumps(one._replace(line=1))) for one in heard]
    return reference, {is_untidy(one, library.database) for one in moved}


@pytest.mark.parametrize("text", UNTIDY.values(), ids=UNTIDY)
def test_an_entry_that_reads_well_is_only_untidy(text, tmp_path):
    assert build(tmp_path, text)[1] == {True}


@pytest.mark.parametrize("text", FAULTY.values(), ids=FAULTY)
def test_a_loss_is_not(text, tmp_path):
    assert False in build(tmp_path, text)[1]


@pytest.mark.parametrize("style", ["plain", "authoryear"])
@pytest.mark.parametrize(
    ("fields", "advice"),
    [
        ("doi={https://doi.org/10.1000/abc}", "`bibplug fetch doi:10.1000/abc`"),
        ("url={https://doi.org/10.1000/abc}, year=2020", "`bibplug fetch doi:10.1000/abc`"),
        ("eprint={2101.01234v2}, archiveprefix={arXiv}", "`bibplug fetch arxiv:2101.01234`"),
        ("url={https://example.org}", "no author or title"),
    ],
)
def test_a_cited_entry_with_nothing_but_a_link_warns(fields, advice, style, tmp_path):
    (tmp_path / "refs.bib").write_text(f"@misc{{uncited, {fields}}}\n@misc{{k, {fields}}}")
    heard = []
    library = Library(["refs.bib"], str(tmp_path), Settings(style=style), heard.append)
    library.make_list(["k"])
    assert [one.location for one in heard if advice in one.message] == [f"{tmp_path / 'refs.bib'}:2"]
    assert library.information() == []


def test_one_work_in_two_files_keeps_the_links_of_both(tmp_path):
    first = f"{ARTICLE}, doi={{10.1/a}}, url={{https://a.org/1}}}}"
    second = f"{ARTICLE}, url={{https://b.org/2}}, eprint={{2001.00001}}, archiveprefix={{arXiv}}, pmid=7}}"
    reference, untidy = build(tmp_path, first, second)
    assert untidy == {True}
    assert {node.url for node in walk(reference.body) if isinstance(node, Link)} == {
        "https://doi.org/10.1/a",
        "https://a.org/1",
        "https://b.org/2",
        "https://arxiv.org/abs/2001.00001",
        "https://pubmed.ncbi.nlm.nih.gov/7/",
    }


def test_another_work_under_the_key_lends_no_link(tmp_path):
    reference, _ = build(tmp_path, ARTICLE + "}", "@misc{k, title={Waves}, url={https://b.org/2}}")
    assert not any(isinstance(node, Link) for node in walk(reference.body))
