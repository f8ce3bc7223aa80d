"""All that the built-ins need to know about characters, as BibTeX has it."""

from bibplug.bib.encoding import lower_ascii
from bibplug.patterns import lazy

#: White space, to ``empty$``, ``change.case$`` and the .bbl file.
WHITE = " \t\r"

#: Hundredths of a point in cmr10, from the space to the tilde.
_ASCII_WIDTHS = (
    *(278, 278, 500, 833, 500, 833, 778, 278, 389, 389, 500, 778, 278, 333, 278, 500),
    *(500, 500, 500, 500, 500, 500, 500, 500, 500, 500, 278, 278, 278, 778, 472, 472),
    *(778, 750, 708, 722, 764, 681, 653, 785, 750, 361, 514, 778, 625, 917, 750, 778),
    *(681, 778, 736, 556, 722, 750, 750, 1028, 750, 750, 611, 278, 500, 278, 500, 278),
    *(278, 500, 556, 444, 556, 444, 306, 500, 556, 278, 306, 528, 278, 833, 556, 500),
    *(556, 528, 392, 394, 389, 556, 528, 722, 528, 528, 444, 500, 1000, 500, 500),
)
_WIDTHS = (*[0] * 32, *_ASCII_WIDTHS, *[0] * 129)
_TO_UPPER = {code: code - 32 for code in range(ord("a"), ord("z") + 1)}
_TO_SPACES = bytes.maketrans(b"\t\r-~", b"    ")
_PUNCTUATION = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) not in WHITE + "-~")

#: The control sequences that BibTeX takes for letters, with their widths.
FOREIGN_LETTERS = {name: _WIDTHS[ord(name[0])] for name in ("i", "j", "aa", "AA", "o", "O", "l", "L")} | {
    "ss": 500,
    "ae": 722,
    "oe": 778,
    "AE": 903,
    "OE": 1014,
}


class Letters:
    """BibTeX's view: a character is a byte, and those above 127 are letters that have no case and no width."""

    #: What parts the words of a name.
    spaces = WHITE
    hyphens = "-"
    ties = "~"
    #: A backslash and the letters after it.
    control_sequence = lazy(r"\\([A-Za-z\x80-\xff]*)")

    def lower(self, text: str) -> str:
        return lower_ascii(text)

    def upper(self, text: str) -> str:
        return text.upper() if text.isascii() else text.translate(_TO_UPPER)

    def is_letter(self, character: str) -> bool:
        return character > "\x7f" or character.isalpha()

    def is_lower(self, character: str) -> bool | None:
        """None for what has no case."""
        if character < "\x7f" and character.isalpha():
            return character.islower()
        return None

    def purify(self, text: str) -> str:
        """Only letters and digits, with a space for each space, hyphen or tie."""
        return text.encode("latin-1").translate(_TO_SPACES, _PUNCTUATION).decode("latin-1")

    def length(self, text: str) -> int:
        """How many characters a reader sees."""
        return len(text)

    def advance(self, text: str, start: int, count: int) -> int:
        """The position after that many such characters. It can be past the end."""
        return start + count

    def width(self, text: str) -> int:
        return sum([_WIDTHS[code] for code in text.encode("latin-1")])

    def has_code(self, code: int) -> bool:
        """Whether ``int.to.chr$`` takes it."""
        return 0 <= code < 128

    def fold(self, text: str) -> str:
        """Without accents."""
        return text

    def sort_key(self, text: str) -> str:
        return text
