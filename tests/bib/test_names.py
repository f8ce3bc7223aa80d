"""Lists of names as people and exporters write them, and what a reader should see of each."""

import re
from random import Random

import pytest

from bibplug.bib.forgiving.repairs import names, repair
from bibplug.bst.names import format_name, split_names
from bibplug.diagnostics import Code, Severity
from tests.bib.helpers import database, forgiving


def printed(typed):
    """The list with initials and surnames first, which shows each part, and the problems that a build hears of."""
    entries, problems = forgiving(f"@misc{{k, author={{{typed}}}}}")
    people = [format_name(name, "{vv }{ll}{, f{.}.}{, jj}") for name in split_names(entries["k"].fields["author"])]
    return re.sub(r"(?<!\\)~", " ", "; ".join(people)), problems


def notes(typed):
    said = []
    database(f"@misc{{k,\n author={{{typed}}}}}").check(said.append)
    return said


MENDED = {
    # Initials
    "Lee, A.B. and I.J.R. Aitchison and Lee, A.B": "Lee, A.B.; Aitchison, I.J.R.; Lee, A.B.",
    r"D. K.Jones and Ya.B. Zeldovich and D.\,E. Knuth and \'E.A. Roux": (
        r"Jones, D.K.; Zeldovich, Y.B.; Knuth, D.E.; Roux, {\'E}.A."
    ),
    "Novak, KA and Dirac, PAM and Rabi, II and Lee, Ann BC": "Novak, K.A.; Dirac, P.A.M.; Rabi, I.I.; Lee, A.B.C.",
    "NOVAK, MA and BERG, JW": "NOVAK, M.A.; BERG, J.W.",
    "JP Moreau and MA Smith and RTB Berg": "Moreau, J.P.; Smith, M.A.; Berg, R.T.B.",
    "Yu.Zh. Karelin and Lee, A.Yu.": "Karelin, Y.Z.; Lee, A.Y.",
    "J.P. Bureau": "Bureau, J.P.",
    "Петров, И.И.": "Петров, И.И.",
    # Scopus and PubMed
    "Novak J., Berg R.T., van der Moreau C.": "Novak, J.; Berg, R.T.; van der Moreau, C.",
    "Novak J.; Berg R.T.": "Novak, J.; Berg, R.T.",
    "Novak J., Jr., Berg R.T.": "Novak, J., Jr.; Berg, R.T.",
    "Novak J.A.": "Novak, J.A.",
    "Smith JA and van der Berg C": "Smith, J.A.; van der Berg, C.",
    "Smith AB, Jones MA.": "Smith, A.B.; Jones, M.A.",
    "Wang X, Li Y,": "Wang, X.; Li, Y.",
    "Novak JA, Berg B, et al.": "Novak, J.A.; Berg, B.; others",
    "Novak JA et al": "Novak, J.A.; others",
    "Novak JA Jr, Berg B 3rd; Tide Consortium": "Novak, J.A., Jr; Berg, B., 3rd; {Tide Consortium}",
    # Web of Science, DBLP, DataCite and biblatex
    "{Novak, RI and Berg, FS and Moreau, A}": "Novak, R.I.; Berg, F.S.; Moreau, A.",
    "Wei Wang 0001 and Li 0012, Bo": "Wang, W.; Li, B.",
    "Lee, Ann and {, David}": "Lee, A.; {David}",
    "family=Berg, given=Jan, prefix=van, suffix=Jr., useprefix=true": "van Berg, J., Jr.",
    "given=Ann, family={Lee, Wu} and family=Tide Group": "{Lee, Wu}, A.; {Tide Group}",
    # Suffixes, hyphens and "et al."
    "Carl T. Novak Jr. and Carl Novak, Jr. and Novak, Carl Jr.": "Novak, C.T., Jr.; Novak, C., Jr.; Novak, C., Jr.",
    "Lee, Ann, Jr.": "Lee, A., Jr.",
    "Henry Ford III": "{Ford III}, H.",
    "Yu-ting Chen and Jean-luc de la Roux": "Chen, Y.t.; de la Roux, J.l.",
    "Ann Lee et al.": "Lee, A.; others",
    "Ann Lee and {et al.}": "Lee, A.; others",
    "Ann Lee and {others}": "Lee, A.; others",
    "Ann Lee and Others": "Lee, A.; others",
    "Lee, Ann and al., et": "Lee, A.; others",
    r"Jean{-}Luc Roux and Roux, Jean{-}{\'E}ric": r"Roux, J.L.; Roux, J.{\'E}.",
    "Sam al-Marwi and Nasir al-Din al-Tusi and al-Kindi": "{al}-Marwi, S.; {al}-Din {al}-Tusi, N.; {al}-Kindi",
    # Particles after the given name
    "Tolk, Sanne van der and Cruz, J. de la and Orve, Jean d'": "van der Tolk, S.; de la Cruz, J.; d'Orve, J.",
    # Chinese, Japanese and Korean
    "林, 晓明 and 山田, 太郎 and 김, 민수 and 王 小明": "林晓明; {山田 太郎}; 김민수; {王 小明}",
    "张三,李四,王小明,等": "张三; 李四; 王小明; others",
    "张三，李四": "张三; 李四",
    "family=林, given=晓明": "林晓明",
    # Organizations
    "R Core Team and Ann Lee": "{R Core Team}; Lee, A.",
    "Adobe Systems, Inc.": "{Adobe Systems, Inc.}",
    "Bill & Melinda Gates Foundation": r"{Bill \& Melinda Gates Foundation}",
    # Accents and commands
    r"\"{O}mer Kaya and Nguy\~{\^e}n and \O stergaard": r"Kaya, {\"{O}}.; Nguy{\~{\^e}}n; {\O}stergaard",
    r"{M{\"u}ller}, A. and {G\"{o}del} and {Mart{\'\i}n}": "{M{ü}ller}, A.; {Gödel}; {Mart{í}n}",
    r"\ifmmode \check{Z}\else \v{Z}\fi{}agar": r"{\v{Z}}agar",
    r"Zielak, Micha\l and Pawe\l \.Zak and Wa\l esa, Lech": r"Zielak, M.; {\.Z}ak, P.; Wa{\l}esa, L.",
    r"STANIS\L AW LEM and Hans GRO\ss MANN": r"LEM, S.; GRO{\ss}MANN, H.",
    r"Ren$\backslash$'{e} M{\textbackslash}`\{e\}re": r"M{\`{e}}re, R.",
    r"Ann Lee and \Thanh and Bo Wu": r"Lee, A.; {{\Thanh}}; Wu, B.",
}
SLIPS = {
    "Ann Lee, and Bo Wu": "Lee, A.; Wu, B.",
    "Lee, Ann, and Wu, Bo,": "Lee, A.; Wu, B.",
    "van der Berg, Jan Peter,": "van der Berg, J.P.",
    "Garcia Lopez, Maria Jose, and Lee, Ann": "Garcia Lopez, M.J.; Lee, A.",
    "Ann Lee and and Bo Wu and": "Lee, A.; Wu, B.",
    "A. Lee, B. Wu": "Lee, A.; Wu, B.",
    "A.Lee, B.Wu": "Lee, A.; Wu, B.",
    "Ann Lee & Bo Wu": "Lee, A.; Wu, B.",
    "Lee, Ann; Wu, Bo": "Lee, A.; Wu, B.",
    "Garcia Lopez, M., Van Berg, J.": "Garcia Lopez, M.; Van Berg, J.",
    "Ann Lee, Jr., Bo Wu, Cy Xu": "Lee, A., Jr.; Wu, B.; Xu, C.",
} | dict.fromkeys(
    [
        "Ann Lee, Bo Wu, and Cy Xu",
        "Ann Lee, Bo Wu, Cy Xu",
        "Ann Lee, Bo Wu & Cy Xu",
        "A. Lee, B. Wu and C. Xu",
        "Lee, A., Wu, B., & Xu, C.",
        "Lee, Ann, Wu, Bo, Xu, Cy",
        "Lee, Ann, Bo Wu, and Cy Xu",
        "Lee, A., B. Wu and C. Xu",
    ],
    "Lee, A.; Wu, B.; Xu, C.",
)
CLEAN = [
    "",
    "Ford, Jr., Henry and Brinch Hansen, Per Olaf and others",
    "van der Berg, Jr., Jan Peter",
    "JOHN DOE and ANN LEE",
    "DOE, JOHN and LI, BO",
    "Ban Ki-moon and Smith-van Berg, Ann and St.John Perse",
    "Berg, van der and Zhang, Wen da and Nguyen, Thi Van and Hector Garcia{-}Molina",
    "B Abel and C Crag",
    "Jan DE Vries AND Silva Jr., Ana",
    "{Barnes, Noble, and Co., Inc.}",
    "{Food and Drug Administration}",
    "{A.B. Lee} and Lee, {A.B.}",
    r"J{\"o}rg M{\"{u}}ller",
]
AMBIGUOUS = [
    "Wei LI and Bo WU",
    "LI Wei and WU Bo",
    "Jean ROY and Marie FAY",
    "Wang, WEI",
    "Siemens AG and Airbus SAS",
    "Nestlé S.A.",
    "Acme U.K.",
    "NHS England",
    "US Census Bureau",
    "Malcolm X and Charles V",
    "Smith JA",
    "Ann Lee and Ramesh K.",
    "Ann Lee, Bo Wu",
    "Garcia Lopez, Maria Jose and Ann Lee",
    "Lee, Wu, Xu",
]


@pytest.mark.parametrize(("typed", "expected"), MENDED.items())
def test_what_has_one_plausible_reading_gets_it_in_silence(typed, expected):
    assert printed(typed) == (expected, [])


@pytest.mark.parametrize(("typed", "expected"), SLIPS.items())
def test_a_slip_is_mended_and_reported(typed, expected):
    people, (problem,) = printed(typed)
    assert (people, problem.code) == (expected, Code.BAD_NAME)


@pytest.mark.parametrize("typed", CLEAN + AMBIGUOUS)
def test_bibtexs_reading_is_kept(typed):
    entries, problems = forgiving(f"@misc{{k, author={{{typed}}}}}")
    assert (entries["k"].fields["author"], problems) == (typed, [])


@pytest.mark.parametrize("typed", [*AMBIGUOUS, "Lee & Wu"])
def test_check_points_out_what_has_two_readings(typed):
    assert {(one.code, one.severity, one.line) for one in notes(typed)} == {(Code.BAD_NAME, Severity.NOTE, 2)}


@pytest.mark.parametrize("typed", [*CLEAN, *MENDED])
def test_check_is_silent_about_the_rest(typed):
    assert notes(typed) == []


def test_a_hyphen_between_initials_is_kept():
    assert forgiving("@misc{k, author={{Roux}, J. -P.}}")[0]["k"].fields["author"] == "{Roux}, J.-P."


def test_the_quick_test_for_plain_lists_changes_nothing(monkeypatch):
    words = "Ann Lee Li-Wu McKay É A A. J.-P. I V. Jr Sr. Team Inc Ltd Limited GmbH PhD And Et Al Van De Council others"
    words += r" {Lee} {Team} {Jr} Andr{\'e} GmbH"
    random = Random(1)
    lists = []
    for _ in range(4000):
        pieces = [word + random.choice([" ", " ", ", ", " and ", "~"]) for word in random.choices(words.split(), k=3)]
        lists.append("".join(pieces[: random.randint(0, 3)]) + random.choice(words.split()))
    quick = [repair("author", text) for text in lists]
    for module in (names, names.lists, names.persons):
        monkeypatch.setattr(module, "is_plain", lambda _: False)
    assert [repair("author", text) for text in lists] == quick
