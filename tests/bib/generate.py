"""Seeded .bib text: clean, odd but legal, and damaged."""

KEYS = ["a", "b", "c", "Dd", "e:1", "f/2+x", "g"]
WORDS = ["Tides", "of", "the", "{Sea}", '{\\"o}', "{{A {b {c {d}}}}}", "1--2", "x@y.org", "a, b", "(c)", "d = e"]
ODD_WORDS = [*WORDS, "\xe9", "\xc3\xa0", "\x85", "\x0c", "#", "%", '{"} # {"}', "@misc{g,}", "\x7f", "\0"]
SPACES = ["", "", " ", " ", "\n", "\n  ", "\t", "  "]
DAMAGE = [*"@{}()\",=#%'\\ \n\r\t\0\x0c\x7f\xe9\xc9X7", "\r\n", "@comment", "@string", "@preamble", "@Misc{", "\n\n"]


def clean_database(random):
    """ASCII that BibTeX reads without a word, with parents after their children."""
    keys = random.sample(KEYS, random.randint(2, len(KEYS)))
    children = len(keys) // 2 + 1
    blocks = [f'@String{{s = "{_text(random, WORDS)}"}}', "@string(T = s # { more})"]
    for place, key in enumerate(keys):
        fields = [(name, _value(random, WORDS, ["s", "t", "JAN"])) for name in _some(random, "title", "NOTE", "other")]
        fields += [("Year", "1999")] * random.randint(0, 1) + [("author", "{Lee, Ann and Bo Wu}")] * random.randint(
            0, 1
        )
        if place < children < len(keys) and random.random() < 0.7:
            fields.append(("crossref", f"{{{_recase(random, random.choice(keys[children:]))}}}"))
        blocks.append(_entry(random, random.choice(["book", "MISC"]), key, fields))
        blocks += _some(random, "Some text.", "@preamble{ {p } # s}", "@comment{a remark}", '@string{s = "again"}')
    return "\n".join(blocks) + "\n", keys


def odd_database(random):
    """Latin-1 text in BibTeX's grammar, with repeats, undefined names and crossrefs that lead anywhere."""
    blocks = []
    for _ in range(random.randint(1, 9)):
        value = _value(random, ODD_WORDS, ["s", "T", "jan", "pad", "Nope", "\xc9"])
        if random.random() < 0.25:
            name = random.choice(["s", "t", "Jan", "\xc9", "\xe9"])
            blocks.append(random.choice([f"@STRING{{{name} = {value}}}", f"@Preamble({value})", "@Comment{x}"]))
            continue
        names = random.choices(["title", "Author", "YEAR", "note", "Other", "titles"], k=random.randint(0, 3))
        fields = [(name, _value(random, ODD_WORDS, ["s", "T", "jan", "pad"])) for name in names]
        fields += [("CrossRef", f'"{_recase(random, random.choice(KEYS))}"')] * random.choice([0, 0, 1, 1, 1, 2])
        fields += [("note", value)] * (random.random() < 0.2)
        random.shuffle(fields)
        kind = random.choice(["book", "Misc", "BOOK", "misc", "Odd"])
        blocks.append(_entry(random, kind, _recase(random, random.choice(KEYS)), fields))
    text = "".join(block + random.choice(["\n", "\n\n", " ", "", " junk\n"]) for block in blocks)
    return text.replace("\n", random.choice(["\n", "\n", "\r\n", "\r"]))


def damage(random, text, pieces=DAMAGE):
    for _ in range(random.randint(1, 4)):
        place = random.randint(0, len(text))
        rest = text[place + random.choice([0, 0, 1, 1, 3]) :] if random.random() < 0.95 else ""
        text = text[:place] + random.choice(["", random.choice(pieces)]) + rest
    return text


def citations(random):
    cited = [_recase(random, key) for key in random.sample(KEYS, random.randint(1, 5))]
    if random.random() < 0.5:
        cited.insert(random.randint(0, len(cited)), "*")
    return cited


def _some(random, *choices):
    return [choice for choice in choices if random.random() < 0.5]


def _recase(random, key):
    return key.swapcase() if random.random() < 0.2 else key


def _text(random, words):
    chosen = random.choices(words, k=random.randint(0, 3))
    return (
        random.choice(SPACES) + "".join(word + random.choice(SPACES[2:]) for word in chosen)[: random.choice([-1, 999])]
    )


def _value(random, words, names):
    def part():
        text = _text(random, words)
        return random.choice([f"{{{text}}}", f'"{text}"', f"{{{text}}}", "42", random.choice(names)])

    return f"{random.choice(SPACES)}#{random.choice(SPACES)}".join(
        part() for _ in range(random.choice([1, 1, 1, 2, 3]))
    )


def _entry(random, kind, key, fields):
    def gap():
        return random.choice(SPACES)

    opener, closer = random.choice(["{}", "{}", "{}", "()"])
    body = "".join(f"{gap()},{gap()}{name}{gap()}={gap()}{value}" for name, value in fields)
    comma = "," if random.random() < 0.5 or (closer == ")" and not fields) else ""
    return f"@{gap()}{kind}{gap()}{opener}{gap()}{key}{body}{gap()}{comma}{gap()}{closer}"
