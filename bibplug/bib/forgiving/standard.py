"""What BibTeX's standard styles declare, with the fields that links are made from."""

from bibplug.bib.model import Schema
from bibplug.patterns import lazy

MONTHS = {
    "jan": "January",
    "feb": "February",
    "mar": "March",
    "apr": "April",
    "may": "May",
    "jun": "June",
    "jul": "July",
    "aug": "August",
    "sep": "September",
    "oct": "October",
    "nov": "November",
    "dec": "December",
}
_JOURNALS = {
    "acmcs": "ACM Computing Surveys",
    "acta": "Acta Informatica",
    "cacm": "Communications of the ACM",
    "ibmjrd": "IBM Journal of Research and Development",
    "ibmsj": "IBM Systems Journal",
    "ieeese": "IEEE Transactions on Software Engineering",
    "ieeetc": "IEEE Transactions on Computers",
    "ieeetcad": "IEEE Transactions on Computer-Aided Design of Integrated Circuits",
    "ipl": "Information Processing Letters",
    "jacm": "Journal of the ACM",
    "jcss": "Journal of Computer and System Sciences",
    "scp": "Science of Computer Programming",
    "sicomp": "SIAM Journal on Computing",
    "tcs": "Theoretical Computer Science",
    "tocs": "ACM Transactions on Computer Systems",
    "tods": "ACM Transactions on Database Systems",
    "tog": "ACM Transactions on Graphics",
    "toms": "ACM Transactions on Mathematical Software",
    "toois": "ACM Transactions on Office Information Systems",
    "toplas": "ACM Transactions on Programming Languages and Systems",
}


def words(text: str) -> frozenset[str]:
    """A set of names, written as running text."""
    return frozenset(text.split())


LINK_FIELDS = words("doi url eprint archiveprefix pmid")
_FIELDS = words("""
    address annote author booktitle chapter crossref edition editor howpublished institution journal key month note
    number organization pages publisher school series title type volume year
""")
_TYPES = words("""
    article book booklet conference inbook incollection inproceedings manual mastersthesis misc phdthesis proceedings
    techreport unpublished
""")
STANDARD = Schema(_FIELDS | LINK_FIELDS, _TYPES, MONTHS | _JOURNALS)

_ENGLISH = lazy(
    r"(?i)\W*(?:eng?\b|en_|(?:us|uk)?englis|american|british|australian|canadian|newzealand|anglais|ingl[eé]s)"
)


def is_english(language: str) -> bool:
    """Whether a locale, or the name of a language in an entry, is English."""
    return _ENGLISH.match(language) is not None
