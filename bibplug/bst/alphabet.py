"""The two alphabets that the engine runs on."""

from enum import Enum
from functools import cached_property

from bibplug.bst.letters import Letters


class Alphabet(Enum):
    """What the characters of a style's strings are."""

    #: Bytes decoded as Latin-1, for exactly BibTeX's results.
    BYTES = "bytes"
    #: Text.
    UNICODE = "unicode"

    @cached_property
    def letters(self) -> Letters:
        """What the built-ins need to know about its characters."""
        if self is Alphabet.BYTES:
            return Letters()
        from bibplug.bst.unicode import UnicodeLetters

        return UnicodeLetters()
