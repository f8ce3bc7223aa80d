"""One rule or quirk of BibTeX a case. Each expectation is held against the engine, and against BibTeX if it is here."""

import pytest

from tests.bst.helpers import bibplug, bibtex, for_each_entry, write_job

DATABASE = "@misc{k, title = {T}}\n"


def name(text, pattern="{ff}|{vv}|{ll}|{jj}", index=1):
    return f'"{text}" #{index} "{pattern}" format.name$'


def number(code):
    return f"{code} int.to.str$"


#: Code that leaves a string, and that string.
SOUND = {
    "integers wrap at 32 bits": (number("#2147483647 #1 +"), "-2147483648"),
    "so do literals": (number("#4294967297"), "1"),
    "a negative number is false": ('#-1 { "yes" } { "no" } if$', "no"),
    "names are case blind": ("Cite$ TITLE *", "kT"),
    "a literal may hold a percent sign": ('"50%" % but this is a comment\n', "50%"),
    "a function is a value": ("#1 { cite$ } { title } swap$ if$", "T"),
    "a variable can be a branch": ("\"x\" 's := #1 's 't if$", "x"),
    "a type without a function is empty": ('"[" type$ * "]" *', "[]"),
    "the limits are TeX Live's": ('entry.max$ int.to.str$ " " * global.max$ int.to.str$ *', "500 200000"),
    "an entry's string ends at DEL": ('"a" #127 int.to.chr$ * "b" * \'label := label', "a"),
    "white space is empty": (number('" \t" empty$'), "1"),
    "empty braces are not": (number('"{}" empty$'), "0"),
    "a missing field is empty": (number("author empty$ author missing$ +"), "2"),
    "a period looks past braces": ('"{a?}}" add.period$ "{b}" add.period$ *', "{a?}}{b}."),
    "nothing gets no period": ('"" add.period$', ""),
    "a substring counts braces": ('"{ab}c" #2 #3 substring$', "ab}"),
    "a negative start is where it ends": ('"abcde" #-2 #3 substring$', "bcd"),
    "a start of zero gives nothing": ('"abc" #0 #2 substring$', ""),
    "a special character has length one": (number('"{\\ss x}{ab}\\o" text.length$'), "5"),
    "only at the top level": (number('"{{\\ss}}" text.length$'), "3"),
    "a prefix closes its braces": ('"a{{bcd}}" #2 text.prefix$', "a{{b}}"),
    "a prefix keeps a special character whole": ('"{\\relax Ch}ris" #2 text.prefix$', "{\\relax Ch}r"),
    "a prefix cuts UTF-8 in half": ('"\xc3\xa9a" #1 text.prefix$', "\xc3"),
    "purify makes hyphens and ties spaces": ('"a-b~c, d!" purify$', "a b c d"),
    "purify keeps foreign letters": ('"{\\ss}{\\AA}{\\\'e}{\\TeX x y}\\TeX" purify$', "ssAexyTeX"),
    "purify keeps high bytes": ('"\xe2\x80\x9ca" purify$', "\xe2\x80\x9ca"),
    "a title keeps its first letter and those after colons": ('"AB: CD:EF" "t" change.case$', "Ab: Cd:ef"),
    "braces protect": ('"A {B} {{\\O}}" "l" change.case$', "a {B} {{\\O}}"),
    "a special character does not": ('"{\\OE \\TeX A}" "l" change.case$', "{\\oe \\TeX a}"),
    "one that starts a title is kept": ('"{\\O} {\\O}: {\\O}" "t" change.case$', "{\\O} {\\o}: {\\O}"),
    "some letters have no capital command": ('"{\\ss}{\\i}{\\ae}" "u" change.case$', "{SS}{I}{\\AE}"),
    "a command outside braces is just letters": ('"\\LaTeX" "l" change.case$', "\\latex"),
    "high bytes have no case": ('"\xc9A" "l" change.case$', "\xc9a"),
    "a colon carries over to the next call": ('"a:" "t" change.case$ " B" "t" change.case$ *', "a: B"),
    "braces have width": (number('"{a}" width$'), "1500"),
    "an accent has none": (number('"{\\\'a}{\\ae}" width$'), "1222"),
    "and needs space on both sides": (number('"A and B AND C,and D {E and F}" num.names$'), "3"),
    "nothing has no names": (number('"" num.names$'), "0"),
    "von runs to the last small word": (name("Anna de La ver Bo Cy"), "Anna|de~La~ver|Bo~Cy|"),
    "the last word is never von": (name("anna bo"), "|anna|bo|"),
    "von before a comma starts at once": (name("De la Bo, Jr, Anna"), "Anna|De~la|Bo|Jr"),
    "a hyphen joins the last name": (name("Anna Bo-Cy"), "Anna||Bo-Cy|"),
    "braces hide a word's case": (name("Anna {de} Bo"), "Anna~{de}||Bo|"),
    "a special character shows it": (name("Anna {\\'e}l Bo"), "Anna|{\\'e}l|Bo|"),
    "a high byte is skipped for case": (name("\xc9mile Bo"), "|\xc9mile|Bo|"),
    "initials keep a hyphen": (name("Jean-Luc Bo", "{f.}"), "J.-L."),
    "an initial can be a special character": (name("{\\relax Ch}ris Bo", "{f}"), "{\\relax Ch}"),
    "the first and last gaps are ties": (name("Al Bea Cyd Dee Bo", "{ff}"), "Al~Bea Cyd~Dee"),
    "a tie after a long part is a space": (name("Anna de Bo", "{ff~}{vv~}{ll}"), "Anna de~Bo"),
    "two ties stay one": (name("Anna Bo", "{ff~~}{ll}"), "Anna~Bo"),
    "a format can say what joins words": (name("Anna Lee Bo", "{f{}}{ll}"), "ALBo"),
    "an absent part drops its text": (name("Bo", "{ll}{, ff}."), "Bo."),
    "a line breaks at its last space": (f'"{"x" * 70} yyyyyyyy z"', f"{'x' * 70} yyyyyyyy\n  z"),
    "or at the first past the margin": (f'"{"x" * 90} y"', f"{'x' * 90}\n  y"),
    "or not at all": (f'"{"x" * 200}"', "x" * 200),
    "a line loses its trailing space": ('"a  "', "a"),
    "a line of spaces is dropped": ('"  " write$ newline$ "a"', "a"),
}

#: Code that leaves a string after a fault, that string, and the start of the message.
FAULTY = {
    "an empty stack": (number("#1 +"), "0", "You can't pop an empty literal stack for entry k\nwhile executing---"),
    "a wrong type": ('"a" #1 *', "", "1 is an integer literal, not a string, for entry k"),
    "a missing field": ("author purify$", "", "`author' is a missing field, not a string,"),
    "a function for a string": ("'cite$ purify$", "", "`cite$' is a function literal, not a string,"),
    "unlike operands": (number('#1 "a" ='), "0", '"a" is a string literal, 1 is an integer literal\n---they aren\'t'),
    "a length that is a string": ("#1 text.length$", "", "1 is an integer literal, not a string,"),
    "a store in a field": ('"x" \'title := title', "T", "You can't assign to type field, a nonvariable function"),
    "values left over": ('#1 "a" "b"', "b", "ptr=2, stack=\na\n1\n---the literal stack isn't empty for entry k"),
    "an unknown name is left out": ('"a" nothing', "a", "nothing is an unknown function---line 3 of file style.bst"),
    "so is recursion": ('"a" main', "a", "Curse you, wizard, before you recurse me:"),
    "a code past ASCII": ("#128 int.to.chr$", "", "128 isn't valid ASCII"),
    "two characters for one": (number('"ab" chr.to.int$'), "0", '"ab" isn\'t a single character'),
    "an unknown case": ('"Ab" "x" change.case$', "Ab", "x is an illegal case-conversion string"),
    "a name past the end is the last": (name("A and B", "{ll}", 3), "B", 'There aren\'t 3 names in "A and B"'),
    "a trailing comma": (name("Bo, Anna,"), "Anna||Bo|", 'Name 1 in "Bo, Anna," has a comma at the end'),
    "a third comma": (name("A, B, C, D"), "C~D||A|B", 'Too many commas in name 1 of "A, B, C, D"'),
    "a bad format": (name("A B", "{x}{ll}"), "B", 'The format string "{x}{ll}" has an illegal brace-level-1 letter'),
    "a stray brace": ('"A}B" "l" change.case$', "a}b", 'Warning--"A}B" isn\'t a brace-balanced string for entry k'),
    "a long string in an entry": (
        number(f'"{"x" * 501}" \'label := label text.length$'),
        "500",
        "Warning--you've exceeded 500, the entry-string-size, for entry k",
    ),
    "a long global string": (
        number('"x" ' + "duplicate$ * " * 18 + "'s := s text.length$"),
        "200000",
        "Warning--you've exceeded 200000, the global-string-size, for entry k",
    ),
}


@pytest.fixture(params=[bibplug, pytest.param(bibtex, marks=pytest.mark.needs("bibtex"))], ids=["ours", "BibTeX"])
def job(request, tmp_path):
    def run(style, database=DATABASE):
        write_job(tmp_path, style, database)
        return request.param(tmp_path)

    return run


@pytest.mark.parametrize(("code", "expected"), SOUND.values(), ids=SOUND)
def test_sound_code(job, code, expected):
    outcome = job(for_each_entry(f"{code} write$ newline$"))
    assert (outcome.bbl, outcome.status) == (expected + "\n", 0)


@pytest.mark.parametrize(("code", "expected", "message"), FAULTY.values(), ids=FAULTY)
def test_faulty_code(job, code, expected, message):
    outcome = job(for_each_entry(f"{code} write$ newline$"))
    assert outcome.bbl == expected + "\n"
    assert f"\n{message}" in outcome.terminal
    assert outcome.status == (0 if message.startswith("Warning") else 2)


def test_text_after_the_last_newline_is_lost(job):
    assert job(for_each_entry('"a" write$ newline$ "b" write$')).bbl == "a\n"


def test_a_field_is_stored_whole_in_a_global_variable(job):
    style = for_each_entry("title 's := s text.length$ int.to.str$ write$ newline$")
    assert job(style, "@misc{k, title = {" + "x" * 200_001 + "}}\n").bbl == "200001\n"


def test_equal_sort_keys_go_back_to_citation_order(job):
    style = """ENTRY {title} {} {}
        FUNCTION {by.title} { title 'sort.key$ := }  FUNCTION {alike} { "" 'sort.key$ := }
        FUNCTION {show} { cite$ write$ }
        READ  ITERATE {by.title} SORT ITERATE {show} EXECUTE {newline$}
        ITERATE {alike} SORT ITERATE {show} EXECUTE {newline$}
    """
    database = "@misc{1, title={b}}\n@misc{2, title={\xe9}}\n@misc{3, title={B}}\n@misc{4, title={b}}\n"
    assert job(style, database).bbl == "3142\n1234\n"


def test_an_unknown_type_takes_the_default_format(job):
    style = for_each_entry("call.type$", 'FUNCTION {default.type} { "default" write$ newline$ }')
    assert job(style).bbl == "default\n"


def test_execute_has_no_entry(job):
    outcome = job("ENTRY {title} {} {}\nREAD\nEXECUTE {cite$}\n")
    assert "You can't mess with entries here\nwhile executing---line 3 of file style.bst\n" in outcome.terminal


def test_a_faulty_command_is_skipped_up_to_a_blank_line(job):
    style = "ENTRY {title} {} {}\nREAD\nSHUFFLE\nEXECUTE {newline$}\n\nEXECUTE {newline$}\n"
    outcome = job(style)
    assert outcome.bbl == "\n"
    assert "shuffle is an illegal style-file command---line 3 of file style.bst\n : shuffle\n" in outcome.terminal


def test_a_file_that_ends_in_a_comment_inside_a_function(job):
    assert "of file style.bst\n : function {f} { #1 \n" in job("FUNCTION {f} { #1 % }").terminal
