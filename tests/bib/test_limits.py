"""Past a limit there is a clear refusal. Below one, the sizes here would not finish if anything were quadratic."""

import pytest

from bibplug import limits
from bibplug.diagnostics import BibplugError, Code
from tests.bib.helpers import exact, forgiving

FINE = "\n@misc{fine, title={T}}\n"
DOUBLING = "@string{s0 = {xy}}\n" + "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(60))
TOO_MUCH = {
    "doubling strings": (DOUBLING + "@misc{k, title=s60}", 24),
    "nested braces": ("\n@misc{k, title={" + "{" * 200_000 + "}" * 200_000 + "}}", 2),
    "unclosed braces": ("\n@misc{k, title={" + "{" * 200_000, 2),
    "a long value": ("\n@misc{k, title={" + "x" * (limits.STRING_LENGTH + 1) + "}}", 2),
}


@pytest.mark.parametrize(("text", "line"), TOO_MUCH.values(), ids=TOO_MUCH)
def test_the_exact_reading_stops(text, line):
    with pytest.raises(BibplugError) as raised:
        exact(text + FINE)
    assert raised.value.diagnostic[::2][:2] == (Code.LIMIT, "refs.bib")
    assert raised.value.diagnostic.line == line


@pytest.mark.parametrize(("text", "line"), TOO_MUCH.values(), ids=TOO_MUCH)
def test_the_forgiving_reading_loses_only_that_value(text, line):
    entries, problems = forgiving(text + FINE)
    assert (entries["k"].fields.get("title", ""), entries["fine"].fields) == ("", {"title": "T"})
    assert {one.code for one in problems} == {Code.LIMIT}
    assert problems[0].location == f"refs.bib:{line}"
    assert len(problems) <= 2


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ("FILE_SIZE", " " * 100_001),
        (
            "TOTAL_LENGTH",
            f"@string{{s={{{'x' * 3000}}}}}\n" + "".join(f"@misc{{k{n}, note=s#{n}}}\n" for n in range(50)),
        ),
    ],
    ids=["file", "abbreviations"],
)
def test_limits_on_the_whole(limit, text, monkeypatch):
    monkeypatch.setattr(limits, limit, 100_000)
    assert {one.code for one in forgiving(text)[1]} == {Code.LIMIT}
    with pytest.raises(BibplugError, match="100,000"):
        exact(text)


def test_a_long_line_of_comments():
    assert list(exact("@comment{" * 50_000 + FINE)[0]) == ["fine"]


def test_a_long_line_of_errors_does_not_make_a_log_of_its_square():
    with pytest.raises(BibplugError, match="messages"):
        exact("@," * 200_000 + FINE)


@pytest.mark.parametrize("read", [exact, forgiving])
def test_large_real_fields(read):
    authors, abstract = " and ".join(f"Lee{n}, Ann" for n in range(5000)), "word " * 200_000 + "end"
    entries, problems = read(f"@misc{{k, author={{{authors}}}, note={{{abstract}}}}}")
    assert (entries["k"].fields, problems) == ({"author": authors, "note": abstract}, [])


def test_many_unclosed_entries():
    entries, _ = forgiving("".join(f"@misc{{k{n}, title={{T\n" for n in range(10_000)))
    assert [entry.fields for entry in entries.values()] == [{"title": "T"}] * 10_000


def test_long_chains():
    strings = "".join(f"@string{{s{n} = s{n + 1}}}\n" for n in range(5000)) + "@string{s5000 = {T}}"
    children = "".join(f"@misc{{k{n}, title=s0, crossref={{k{n + 1}}}}}\n" for n in range(2000))
    assert forgiving(children + strings, cite=["k0"])[0]["k0"].fields == {"title": "T"}


@pytest.mark.parametrize(
    "piece", ["@", "<", "$", "\\", "<i>", "&", "\\(", ", ", "\u0301\u0323", "A.", "A ", "Ab A, ", "林,"]
)
def test_a_run_of_one_thing(piece):
    run = piece * (100_000 // len(piece))
    entries, _ = forgiving(f"{run}\n@misc{{k, title={{/{run}}}, author={{{run}}}, doi={{{run}}}, year=1}}{FINE}")
    assert (entries["k"].fields["year"], entries["fine"].fields) == ("1", {"title": "T"})
