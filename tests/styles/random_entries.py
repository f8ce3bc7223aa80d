"""Seeded databases whose entries have any type and any choice of awkward fields."""

import random

TYPES = [
    *("article", "book", "booklet", "conference", "inbook", "incollection", "inproceedings", "manual"),
    *("mastersthesis", "misc", "phdthesis", "proceedings", "techreport", "unpublished"),
]
NAMES = [
    *("Jan Berg", "Jo Berg", "Bo Wu", "X", "Ng", "Jean-Paul de la Roux", "Ford, Jr., Sam", "van Dam, A. B. C. D."),
    *("{Harbour and Sons}", r"{\"O}zlem {\c{C}}elik", r"Ib {\O}", "Ana Sol-Diaz", "others", "OTHERS", "Zoë Ång"),
]
BROKEN_NAMES = ["~", "Berg,", "A, B, C, D", "{}"]
PHRASES = [
    *("Dunes", "a Study: Of Tides", "The Shore", "The An A Thing", "A The Thing", "An", "Why?", "Stop!", "Inc."),
    *(r"{DNA} in {\em Kelp.}", r"{\'E}tude $x^2$", "the end", "Über", "x" * 90, "Long and winding " * 40, "{}", "--"),
]
NUMBERS = ["1", "12", "123", "IV", "2--3", r"{\"a}b", "{12}"]
VALUES = {
    **dict.fromkeys(["title", "booktitle", "journal", "series", "note", "howpublished", "key", "type"], PHRASES),
    **dict.fromkeys(["organization", "institution", "school", "publisher", "address"], PHRASES),
    **dict.fromkeys(["volume", "number", "chapter"], NUMBERS),
    "edition": ["Second", "2nd", "3", "REVISED {UK}", "third Edition"],
    "pages": ["7", "73+", "1-2", "10--20", "5---6", "3,9", "-4", "4-", "1-2, 5 - 6", "xi", "e1001", "{A-1}--A-9", "-"],
    "year": ["1984", "1984", "2084", "2002", "84", "7", "in press", r"{\noop{b}}1999", "1968--90", "(1901)"],
}
MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec", '"1~" # jan']


def random_database(seed, size, *, broken_names=False):
    rng = random.Random(seed)
    names = NAMES + BROKEN_NAMES if broken_names else NAMES
    return "\n".join(_entry(rng, number, size, names) for number in range(size))


def _entry(rng, number, size, names):
    fields = {name: f"{{{rng.choice(values)}}}" for name, values in VALUES.items()}
    fields |= {"author": _names(rng, names), "editor": _names(rng, names), "month": rng.choice(MONTHS)}
    if rng.random() < 0.15:
        fields["editor"] = fields["author"]
    share = rng.choice([0.05, 0.3, 0.5, 0.7, 0.95])
    # An empty field is not quite a missing one: it keeps out what a crossref would give.
    lines = [f"{name} = {value if rng.random() < 0.9 else '{}'}" for name, value in fields.items()]
    lines = [line for line in lines if rng.random() < share]
    parents = range(size * 9 // 10, size)
    if number not in parents and rng.random() < 0.3:
        lines.append(f"crossref = {{k{rng.choice(parents)}}}")
    return f"@{rng.choice([*TYPES, 'webpage'])}{{k{number},\n  " + ",\n  ".join(lines) + "\n}"


def _names(rng, names):
    return "{" + " and ".join(rng.choices(names, k=rng.choice([1, 1, 1, 2, 2, 3, 4, 5, 6, 45]))) + "}"
