"""Seeded input for the differential tests: names, formats, titles and whole programs."""

WORDS = [
    *("Anna", "Bo", "J.", "X", "de", "la", "van", "d'Este", "Jr.", "III", "others", "3rd", "and", "AND", "\xc9mile"),
    *(
        "\xe9a",
        "{van}",
        "{A B}",
        "{a, b}",
        "{and}",
        "{}",
        "{AB}c",
        "{\\'E}va",
        "{\\'e}",
        "{\\o}y",
        "{\\OE}uf",
        "{\\ss}",
    ),
    *("{\\relax Ch}r", "{\\c c}a", "\\'Eb", "{\\v{S}}", "{\\i }", "{{\\'a}}", "{\\AA}", "{\\aa B\\l}", "{\\a}", "{\\}"),
    *("{a{b{c{d{e}}}}}", "{\\em A: b\\j  \\TeX{} 1-2~x}", "{\\\xe9\\L}", "$x^2$", "A:", "why?", "end.", "\x7f", "\x0c"),
]
SEPARATORS = [" "] * 8 + ["-", "~", ", ", ",", " and ", " and ", "  ", "\t", " - ", "", ": ", ":"]


def text(random, balanced=True, most=8):
    pieces = [random.choice(SEPARATORS)] if random.random() < 0.15 else []
    for _ in range(random.randrange(most)):
        stray = not balanced and random.random() < 0.08
        pieces += random.choice(["{", "}", "{\\", "\\}"] if stray else WORDS), random.choice(SEPARATORS)
    return "".join(pieces if random.random() < 0.2 else pieces[:-1])


def name_format(random):
    def group():
        before = random.choice(["", "", "", ", ", " ", "~", "{x}", "{\\em}", "1"])
        part = random.choice(["ff", "f", "vv", "v", "ll", "l", "jj", "j"] * 3 + ["Ff", "L", "", "x", "fl", "fff"])
        between = random.choice(["", "", "", "{}", "{ }", "{.-}", "{{a}~}"])
        return "{" + before + part + between + random.choice(["", "", "~", ".~", "~~", ".", " ", ",{b}"]) + "}"

    return "".join(group() if random.random() < 0.88 else random.choice("x ~~~{}") for _ in range(random.randrange(5)))


def string_call(random):
    """One call of a built-in on a literal, and the printing of its result."""
    subject = text(random, balanced=random.random() < 0.8, most=random.choice([3, 8, 12]))
    small = lambda: random.randint(-6, 9)  # noqa: E731
    call = random.choice(
        [
            f'#{random.choice([1, 1, 1, 1, 2, 2, 3])} "{name_format(random)}" format.name$',
            f'#1 "{name_format(random)}" format.name$',
            f'"{random.choice(["t", "t", "t", "l", "u", "T", "L", "U", "x", "", "tt"])}" change.case$',
            f'"{random.choice("tlu")}" change.case$',
            f"#{small()} text.prefix$",
            f"#{small()} #{small()} substring$",
            random.choice(["purify$", "add.period$", 'purify$ "l" change.case$']),
            random.choice(["num.names$", "text.length$", "width$", "empty$"]) + " int.to.str$",
        ]
    )
    return f'"{subject}" {call} "|" * write$ newline$'


def one_call_per_entry(calls):
    """A style and a database that make each call for an entry of its own, so that a fault in one spares the rest."""
    functions = "".join(f"FUNCTION {{t{number}}} {{ {call} }}\n" for number, call in enumerate(calls))
    bib = "".join(f"@t{number}{{k{number},}}\n" for number in range(len(calls)))
    return f"ENTRY {{title}} {{}} {{}}\n{functions}READ\nITERATE {{call.type$}}\n", bib


def writes(random):
    """Pieces of output of awkward lengths."""
    pieces = [
        "newline$",
        '" " write$',
        '"  " write$',
        '"\t" write$',
        "#13 int.to.chr$ write$",
        "#10 int.to.chr$ write$",
    ]
    pieces += [
        f'"{"x" * length}{end}" write$' for length in (1, 2, 3, 20, 38, 75, 76, 77, 78, 79, 80, 90) for end in ("", " ")
    ]
    return " ".join(random.choices(pieces, k=random.randrange(12)))


DATABASE = """@preamble{"pre"}
@misc{one, author = {Anna de la Bo and X, Jr., J.}, title = {A Title: {Of} Note}}
@misc{two, title = {}}
@other{three, author = {Bo}, title = {same}}
@misc{four, author = {Anna-Bo X}, title = {same}}
"""
_NUMBERS = ["#0", "#1", "#1", "#2", "#-1", "#65", "#2147483647", "#-2147483647", "i", "j", "n", "entry.max$"]
_STRINGS = ['""', '" "', '"a"', '"Ab c."', "s", "t", "label", "sort.key$", "cite$", "type$", "quote$", "preamble$"]
_ANYTHING = [
    *("=", ">", "<", "+", "-", "*", ":=", "add.period$", "change.case$", "chr.to.int$", "duplicate$", "empty$"),
    *("int.to.chr$", "int.to.str$", "missing$", "newline$", "num.names$", "pop$", "purify$", "skip$", "stack$"),
    *("substring$", "swap$", "text.length$", "text.prefix$", "top$", "warning$", "width$", "write$", "if$"),
    *("author", "title", "crossref", "'s", "'i", "'n", "'label", "'title", "'pop$", "{ #1 }", "#1", "#3", '"x"'),
]


class Programs:
    """Styles that are well typed but for a share of tokens that are put in at random."""

    def __init__(self, random, faults):
        self.random, self.faults = random, faults
        self.functions = {"statement": ["skip$"], "string": ["purify$"], "number": ["skip$"]}
        self.loops = 0

    def style(self):
        definitions = []
        for number in range(self.random.randint(1, 6)):
            kind = self.random.choice(list(self.functions))
            body = {"statement": self.statements, "string": self.on_string, "number": self.on_number}[kind](3)
            definitions.append(f"FUNCTION {{f{number}}}\n{{ {body} }}\n")
            self.functions[kind].append(f"f{number}")
        definitions += [
            f"FUNCTION {{{name}}}\n{{ {self.statements(3)} }}\n" for name in ("misc", "default.type", "main")
        ]
        return "\n".join(
            [
                "ENTRY {author title} {n} {label}\n",
                f"STRINGS {{s t}}\n\nINTEGERS {{i j {' '.join(f'c{n}' for n in range(self.loops))}}}\n",
                'MACRO {jan} {"January"}\n',
                *definitions,
                "FUNCTION {show}\n{ cite$ s * t * label * i int.to.str$ * n int.to.str$ * write$ newline$ }\n",
                "READ\n\nITERATE {call.type$}\n\nSORT\n\nREVERSE {main}\n\nEXECUTE {main}\n\nSORT\n\nITERATE {show}\n",
            ]
        )

    def pick(self, depth, plain, *nested):
        result = (
            self.random.choice(nested)() if depth > 0 and self.random.random() < 0.75 else self.random.choice(plain)
        )
        if self.random.random() < self.faults:
            return self.random.choice(["", result]) + " " + self.random.choice(_ANYTHING)
        return result

    def branch(self, depth, make):
        return f"{self.number(depth - 1)} {{ {make(depth - 1)} }} {{ {make(depth - 1)} }} if$"

    def loop(self, body):
        counter = f"c{self.loops}"
        self.loops += 1
        rounds = self.random.randrange(4)
        return f"#{rounds} '{counter} := {{ {counter} }} {{ {body} {counter} #1 - '{counter} := }} while$"

    def number(self, depth):
        depth -= 1
        return self.pick(
            depth + 1,
            _NUMBERS,
            lambda: f"{self.number(depth)} {self.on_number(depth)}",
            lambda: f"{self.string(depth)} {self.string(depth)} =",
            lambda: f"{self.string(depth)} {self.random.choice(['empty$', 'text.length$', 'num.names$', 'width$'])}",
            lambda: f"{self.random.choice(['author', 'title'])} {self.random.choice(['empty$', 'missing$'])}",
            lambda: self.branch(depth + 1, self.number),
        )

    def on_number(self, depth):
        """Replaces the integer on top of the stack."""
        return self.pick(
            depth,
            [*self.functions["number"], "{ #0 } { #1 } if$", "duplicate$ +"],
            lambda: f"{self.number(depth - 1)} {self.random.choice('+-<>=')}",
            lambda: f"{self.number(depth - 1)} 'skip$ {{ pop$ #0 }} if$",
            lambda: f"{self.number(depth - 1)} {{ pop$ #1 }} 'skip$ if$",
            lambda: self.statements(depth - 1),
            lambda: self.loop(self.on_number(depth - 1)),
        )

    def string(self, depth):
        depth -= 1
        return self.pick(
            depth + 1,
            _STRINGS,
            lambda: f"{self.string(depth)} {self.on_string(depth)}",
            lambda: f"{self.number(depth)} #9 < int.to.str$",
            lambda: self.random.choice(["author", "title"]) + ' duplicate$ empty$ { pop$ "" } \'skip$ if$',
            lambda: self.branch(depth + 1, self.string),
        )

    def on_string(self, depth):
        """Replaces the string on top of the stack."""
        return self.pick(
            depth,
            [
                *self.functions["string"],
                "add.period$",
                '"u" change.case$',
                "#2 global.max$ substring$",
                "duplicate$ * #1 #90 substring$",
            ],
            lambda: (
                f"{self.string(depth - 1)} {self.random.choice(['*', 'swap$ *', 'swap$ pop$'])} #-1 #300 substring$"
            ),
            lambda: f"{self.number(depth - 1)} {self.number(depth - 1)} substring$",
            lambda: self.statements(depth - 1),
            lambda: self.branch(depth, self.on_string),
            lambda: self.loop(self.on_string(depth - 1)),
            # The height of the stack depends on the way taken.
            lambda: f"{self.number(depth - 1)} {{ {self.string(depth - 1)} #1 }} {{ #0 }} if$ '* 'skip$ if$",
            lambda: f"#0 {self.loop(self.string(depth - 1) + ' #1')} 'skip$ {{ write$ }} while$",
        )

    def statements(self, depth):
        return "\n  ".join(self.statement(depth) for _ in range(self.random.randint(1, 3)))

    def statement(self, depth):
        return self.pick(
            depth + 1,
            [*self.functions["statement"], "newline$"],
            lambda: f"{self.number(depth)} '{self.random.choice('ijn')} :=",
            lambda: f"{self.string(depth)} '{self.random.choice(['s', 't', 'label', 'sort.key$'])} :=",
            lambda: f"{self.string(depth)} {self.random.choice(['write$', 'write$', 'warning$', 'pop$'])}",
            lambda: self.branch(depth, self.statement),
            lambda: self.loop(self.statement(depth - 1)),
        )


_DAMAGE = [
    *("{", "}", '"', "#", "'", "%", "\n", "\n\n", "\r\n", " ", "\t", ",", "=", "(", "9", "X", "\xe9", "#-", "\x0c"),
    *("\n\nENTRY {}{}{}\n", "\nSort ", "\nMACRO {Jan} {x}\n", "\nEXECUTE {S}", "\nSTRINGS {Main}", " main ", " 'Misc "),
]


_AUX_LINES = [
    *("\\citation{one}", "\\citation{two,four}", "\\citation{One}", "\\citation{*}", "\\citation{none}"),
    *("\\citation{three,*,one}", "\\citation{}", "\\citation{one, two}", "\\relax", "\\bibcite{one}{1}"),
    *("\\@input{part.aux}", "\\@input{inner.aux}", "\\@input{job.aux}", "\\@input{none.aux}", "\\@input{part}"),
]
_AUX_ENDS = ["\\bibstyle{style}", "\\bibdata{refs}"] * 6 + ["\\bibdata{refs,more}", "\\bibdata{refs.bib,refs,refs}"]


def aux_file(random, top=True):
    """The lines of an .aux file in any order, a few with slips. Only the top one surely names a style and data."""
    lines = random.choices(_AUX_LINES, k=random.randrange(6)) + random.choices(_AUX_ENDS, k=random.random() < 0.2)
    lines += ["\\bibstyle{style}", random.choice(_AUX_ENDS[1::2] + _AUX_ENDS[-2:])] if top else []
    random.shuffle(lines)
    for index, line in enumerate(lines):
        if random.random() < 0.1:
            at = random.randrange(len(line) + 1)
            lines[index] = line[:at] + random.choice(["", *" \t{},%\xe9"]) + line[at + random.randrange(2) :]
    return random.choice(["\n", "\n", "\r\n"]).join(lines) + random.choice(["", "\n"])


def damage(random, source):
    """A few slips of the keyboard."""
    for _ in range(random.randint(1, 3)):
        # Most of a style is the bodies of functions, but the commands have more ways to go wrong.
        at = random.choice(
            [random.randrange(len(source) + 1), random.randrange(120), len(source) - random.randrange(90)]
        )
        end = random.choice([at, at, at + 1, at + 1, at + 5, len(source) if random.random() < 0.3 else at])
        source = source[:at] + random.choice(["", random.choice(_DAMAGE), random.choice(_DAMAGE)]) + source[end:]
    return source
