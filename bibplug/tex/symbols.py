"""The symbols and accents of text."""

from functools import cache


def pairs(table: str) -> dict[str, str]:
    """A table written as names and values in turn, between white space."""
    words = table.split()
    return dict(zip(words[::2], words[1::2], strict=True))


def commands(names: str) -> frozenset[str]:
    """The tokens of the commands with these names."""
    return frozenset(f"\\{name}" for name in names.split())


SYMBOLS = pairs(r"""
    aa å  AA Å  ae æ  AE Æ  oe œ  OE Œ  o ø  O Ø  l ł  L Ł  ss ß  SS SS  i ı  j ȷ  ij ĳ  IJ Ĳ
    dh ð  DH Ð  dj đ  DJ Đ  ng ŋ  NG Ŋ  th þ  TH Þ
    # #  $ $  % %  & &  _ _  { {  } }  S §  P ¶  dag †  ddag ‡  copyright ©  pounds £  dots …  ldots …  slash /
    lq ‘  rq ’  lbrack [  rbrack ]  guillemotleft «  guillemotright »  guillemetleft «  guillemetright »
    guilsinglleft ‹  guilsinglright ›  quotedblbase „  quotesinglbase ‚
    textasciiacute ´  textasciicircum ^  textasciidieresis ¨  textasciigrave `  textasciimacron ¯  textasciitilde ~
    textasteriskcentered ∗  textbackslash \  textbar |  textbardbl ‖  textbraceleft {  textbraceright }
    textbrokenbar ¦  textbullet •  textcelsius ℃  textcent ¢  textcopyright ©  textcurrency ¤  textdagger †
    textdaggerdbl ‡  textdegree °  textdiv ÷  textdollar $  textdownarrow ↓  textellipsis …  textemdash —
    textendash –  texteuro €  textexclamdown ¡  textflorin ƒ  textfractionsolidus ⁄  textgreater >  textlangle ⟨
    textleftarrow ←  textless <  textlnot ¬  textminus −  textnumero №  textohm Ω  textonehalf ½
    textonequarter ¼  textonesuperior ¹  textopenbullet ◦  textordfeminine ª  textordmasculine º  textparagraph ¶
    textperiodcentered ·  textperthousand ‰  textpm ±  textquestiondown ¿  textquotedbl "  textquotedblleft “
    textquotedblright ”  textquoteleft ‘  textquoteright ’  textquotesingle '  textrangle ⟩  textregistered ®
    textrightarrow →  textsection §  textservicemark ℠  textsterling £  textsurd √  textthreequarters ¾
    textthreequartersemdash —  textthreesuperior ³  texttildelow ~  texttimes ×  texttrademark ™  texttwosuperior ²
    textunderscore _  textuparrow ↑  textvisiblespace ␣  textyen ¥  textlbrackdbl ⟦  textrbrackdbl ⟧
    TeX TeX  LaTeX LaTeX  LaTeXe LaTeX2ε
""")

#: For each accent, the combining character, and what it prints over nothing.
ACCENTS = {
    "`": ("\u0300", "`"),
    "'": ("\u0301", "´"),
    "^": ("\u0302", "^"),
    "~": ("\u0303", "~"),
    "=": ("\u0304", "¯"),
    "u": ("\u0306", "˘"),
    ".": ("\u0307", "˙"),
    '"': ("\u0308", "¨"),
    "r": ("\u030a", "˚"),
    "H": ("\u030b", "˝"),
    "v": ("\u030c", "ˇ"),
    "d": ("\u0323", "."),
    "c": ("\u0327", "¸"),
    "k": ("\u0328", "˛"),
    "b": ("\u0331", "_"),
    "t": ("\u0361", "⁀"),
    "textcommabelow": ("\u0326", ","),
    "textcommaabove": ("\u0312", "‘"),
    "textogonekcentered": ("\u0328", "˛"),
}

#: Accents that need a package: vntex's, tipa's, and the Cyrillic encodings'.
PACKAGE_ACCENTS = {
    "h": ("\u0309", ""),
    "horn": ("\u031b", ""),
    "U": ("\u0306", "˘"),
    "textdoublegrave": ("\u030f", ""),
    "textsubdot": ("\u0323", "."),
    "textsubbar": ("\u0331", "_"),
    "textsubring": ("\u0325", ""),
    "textsubbreve": ("\u032e", ""),
    "textpolhook": ("\u0328", "˛"),
}

#: What ``\char`` gives below 32, in TeX's original text fonts.
LOW_CHARACTERS = (*"ΓΔΘΛΞΠΣΥΦΨΩ", "ff", "fi", "fl", "ffi", "ffl", *"ıȷ`´ˇ˘¯˚¸ßæœøÆŒØ")


def long_tail(name: str) -> str | None:
    """A rarer symbol, from pylatexenc."""
    return _pylatexenc_symbols().get(name) if name.isalpha() else None


@cache
def _pylatexenc_symbols() -> dict[str, str]:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    found: dict[str, str] = {}
    for code, tex in sorted(get_builtin_uni2latex_dict().items()):
        name = tex.removeprefix("\\ensuremath").strip("{}")
        if name[:1] == "\\" and name[1:].isalpha() and chr(code).isprintable():
            found.setdefault(name[1:], chr(code))
    return found
