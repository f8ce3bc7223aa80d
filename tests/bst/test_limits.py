"""Past a limit a run is refused in clear words. Below the limits, large input works."""

import subprocess
import sys
import tracemalloc

import pytest

from bibplug.bst import Alphabet, limits, names
from bibplug.bst.compiler import runtime
from bibplug.bst.interpreter import Interpreter
from bibplug.diagnostics import BibplugError, Code
from bibplug.styles import find_style
from tests.bst.helpers import entry, for_each_entry, installed, run, write_job

COUNT = "i #1 + 'i := i int.to.str$"


def forever(body):
    return f"{{ #1 }} {{ {body} }} while$"


def times(count, body):
    return f"#{count} 'j := {{ j }} {{ {body} j #1 - 'j := }} while$"


def doubled(text, count):
    return f'"{text}" ' + "duplicate$ * " * count


def chain(length, body, first="#1 pop$"):
    """Functions f0 to f<length>. In the body of each, F is the one before."""
    rest = (f"FUNCTION {{f{n + 1}}} {{ {body.replace('F', f'f{n}')} }} " for n in range(length))
    return for_each_entry(f"f{length}", f"FUNCTION {{f0}} {{ {first} }} " + "".join(rest))


def refusal(source, entries=None, alphabet=Alphabet.UNICODE):
    with pytest.raises(BibplugError) as caught:
        run(source, entries or [entry()], alphabet)
    assert caught.value.diagnostic.code is Code.LIMIT
    return str(caught.value)


@pytest.fixture
def small_limits(monkeypatch):
    """The real ones take seconds to reach."""
    for name in ("STEPS", "HELD", "MESSAGES", "MESSAGES_LENGTH", "STACK_SIZE"):
        monkeypatch.setattr(limits, name, getattr(limits, name) // 100)


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize("alphabet", Alphabet)
@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (forever(""), "steps"),
        ("#1 'i := 'i 'newline$ while$", "steps"),
        (forever('"a" write$ newline$'), "steps"),
        (forever("#1"), "stack holds"),
        ("#1 'i := 'i 'cite$ while$", "stack holds"),
        (forever('"a" warning$'), "messages"),
        (forever("pop$"), "messages"),
        (forever("#1 top$"), "messages"),
        (doubled("a", 16) + forever("duplicate$ warning$"), "messages are longer"),
        ('"a" ' + forever("duplicate$ *"), "makes a string longer"),
        (doubled("a", 100), "makes a string longer"),
        (doubled("a", 16) + forever("duplicate$ write$ newline$"), "writes or holds"),
        (doubled("a", 13) + times(1000, "duplicate$ write$ newline$") + " pop$", "writes or holds"),
        (doubled("a", 16) + forever(f"duplicate$ {COUNT} *"), "writes or holds"),
        *(
            (doubled(text, 10) + forever(f"duplicate$ {COUNT} * {work} pop$"), "steps")
            for text in ("{\\o}", "A é and ")
            for work in ("purify$", '"t" change.case$', "width$", "num.names$", '#1 "{f.~}{ll}" format.name$')
        ),
        (doubled("A ", 12) + forever('duplicate$ #1 "" format.name$ pop$'), "steps"),
    ],
    ids=lambda value: value[-45:],
)
def test_a_runaway_function(body, reason, alphabet):
    message = refusal(for_each_entry(body), alphabet=alphabet)
    assert message.startswith(("style.bst:3: error: the style", "style.bst:5: error: the style"))
    assert reason in message
    assert "in function main, for entry k" in message


@pytest.mark.usefixtures("small_limits")
@pytest.mark.parametrize(
    ("source", "reason"),
    [
        (for_each_entry("{" * 200_000 + "}" * 200_000), "braces are nested more than 1,000 deep"),
        (for_each_entry("call.type$", "FUNCTION {misc} { call.type$ call.type$ }"), "calls are nested"),
        (chain(11_000, "F"), "calls are nested"),
        (chain(60, "F F"), "steps"),
        (for_each_entry("nothing " * 2_000), "faults"),
        ("%" * (limits.STYLE_SIZE + 1), "longer than"),
        ("STRINGS {" + " ".join(f"s{n}" for n in range(1_001)) + "}", "fields and variables"),
        (for_each_entry("skip$") + "SORT " * 1_000, "commands"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_runaway_style(source, reason):
    assert reason in refusal(source)


@pytest.mark.usefixtures("small_limits")
def test_a_large_database_hides_no_endless_loop():
    assert "for entry k0 " in refusal(for_each_entry(forever("")), [entry(f"k{n}") for n in range(5_000)])


def test_many_passes_share_the_steps_of_an_entry(monkeypatch):
    monkeypatch.setattr(limits, "STEPS", 50_000)
    source = for_each_entry(times(1_000, ""))
    assert run(source, [entry()] * 10) == ("", [])
    assert "steps" in refusal(source + "ITERATE {main} " * 100)


@pytest.mark.usefixtures("small_limits")
def test_the_variables_of_entries_count_as_held():
    source = for_each_entry(f'"{"x" * 490}" {COUNT} * \'label :=')
    assert run(source, [entry()] * 1_000) == ("", [])
    assert "holds" in refusal(source, [entry()] * 3_000)


@pytest.mark.parametrize("interpreter", [None, Interpreter])
def test_memos_do_not_grow_for_ever(interpreter, monkeypatch):
    for module in (names, runtime):
        monkeypatch.setattr(module, "LIFETIME", 100_000)
    source = for_each_entry(f"title {COUNT} * duplicate$ num.names$ pop$ purify$ pop$")
    tracemalloc.start()
    run(source, [entry(title="x" * 9_000)] * 1_000, interpreter=interpreter)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3_000_000


@pytest.mark.parametrize(
    "source",
    [
        for_each_entry("#1 { " * 990 + "cite$ write$ newline$" + " } 'skip$ if$" * 990),
        for_each_entry("#1 'i := " + "{ i } { " * 100 + "cite$ write$ newline$ #0 'i :=" + " } while$" * 100),
        for_each_entry("#1 pop$ " * 20_000 + "cite$ write$ newline$"),
        for_each_entry('"" ' * 3_000 + "cite$ " + "* " * 3_000 + "write$ newline$"),
        chain(3_000, "F" + " #1 pop$" * 10, "cite$ write$ newline$"),
        chain(60, "i 'F 'F if$", "cite$ write$ newline$"),
    ],
    ids=["deep branches", "deep loops", "a huge function", "a high stack", "a long chain", "exponential inlining"],
)
def test_an_awkward_style_below_the_limits_runs(source):
    assert run(source, [entry()] * 2) == ("k\nk\n", [])


def crowd(count):
    authors = " and ".join(f"Name{n}son, Anna B." for n in range(count))
    return {"author": authors, "title": "Tides", "journal": "J", "year": "2000", "abstract": "A {B} c. " * 120_000}


@pytest.mark.parametrize(
    "name",
    [
        "alpha",
        *(pytest.param(f"{name}.bst", marks=pytest.mark.needs("kpsewhich")) for name in ("plainnat", "apsrev4-2")),
    ],
)
def test_five_thousand_authors_and_a_huge_abstract(name):
    source = installed(name).read_bytes() if name.endswith(".bst") else find_style(name).data
    bbl, _ = run(source.decode("latin-1"), [entry(type="article", **crowd(5_000))])
    assert "Name4999son" in bbl


def test_long_entries_pay_for_their_own_work(monkeypatch):
    """A physicist's database holds many papers by whole collaborations."""
    monkeypatch.setattr(limits, "STEPS", 200_000)
    monkeypatch.setattr(limits, "STEPS_PER_ENTRY", 1_000)
    entries = [entry(f"k{n}", "article", **crowd(600)) for n in range(8)]
    assert run(find_style("plain").data.decode(), entries)[0].count("Name599son") == 8


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce a limit on memory")
@pytest.mark.parametrize(
    ("arguments", "status"), [(["bibtex", "job"], 3), (["render", "refs.bib", "--style", "style.bst"], 2)]
)
@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (doubled("\xf0\x9f\x98\x80", 100), "makes a string longer than 10,000,000 characters"),
        (doubled("\xf0\x9f\x98\x80", 20) + forever(f"duplicate$ {COUNT} *"), "writes or holds more than"),
        (forever(""), "takes more than 10,000,000 steps"),
    ],
    ids=["doubling", "hoarding", "looping"],
)
def test_the_commands_refuse_at_the_real_limits_within_a_gigabyte(arguments, status, body, reason, tmp_path):
    write_job(tmp_path, for_each_entry(body), "@misc{k, title = {T}}\n")
    limited = "import resource; resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)); import bibplug.__main__"
    done = subprocess.run([sys.executable, "-c", limited, *arguments], cwd=tmp_path, capture_output=True, timeout=120)
    assert reason.encode() in done.stdout + done.stderr
    assert done.returncode == status
