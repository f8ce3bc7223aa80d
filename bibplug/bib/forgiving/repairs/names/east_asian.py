"""Chinese, Japanese and Korean names, which are never cut to initials or turned round."""

from bibplug.patterns import lazy

_KANA = "\u3040-\u30ff\uff66-\uff9f"
_LETTERS = f"{_KANA}\u3005-\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003ffff\uac00-\ud7a3"
_NAMES = lazy(f"[{_LETTERS}][{_LETTERS} \u3000·,，、;；]*+")
_BETWEEN_NAMES = lazy("[、;；]")
_COMMA = lazy("[,，]")
_HAS_KANA = lazy(f"[{_KANA}]")
_ET_AL = ("等", "他", "ほか", "외")


def east_asian_names(text: str) -> list[str]:
    """Each name as one word for BibTeX, family name first. Nothing if the text has letters of other scripts."""
    if text.isascii() or max(text) < "\u3005" or not _NAMES.fullmatch(text):
        return []
    names = []
    for piece in _BETWEEN_NAMES.split(text):
        names += _by_commas(piece.strip())
    ending = []
    if len(names) > 1 and names[-1] in _ET_AL:
        names, ending = names[:-1], ["others"]
    return [_as_one_word(name) for name in names] + ending


def _by_commas(text: str) -> list[str]:
    parts = [part.strip() for part in _COMMA.split(text) if part.strip()]
    if len(parts) % 2 or not parts or parts[-1] in _ET_AL:
        return parts
    families, givens = parts[::2], parts[1::2]
    # Reference managers write "山田, 太郎". Two whole names would read well in that way too.
    is_one_name = len(parts) == 2 and ", " in text and not any(" " in part for part in parts)
    if is_one_name or any(len(family) == 1 for family in families):
        return [_whole_name(family, given) for family, given in zip(families, givens, strict=True)]
    return parts


def _whole_name(family: str, given: str) -> str:
    if len(family) == 1 and not _HAS_KANA.search(given):
        return family + given
    return f"{family} {given}"


def _as_one_word(name: str) -> str:
    return f"{{{name}}}" if len(name.split()) > 1 else name
