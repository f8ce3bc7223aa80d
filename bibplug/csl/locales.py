"""The CSL locale for a site's language."""

import re

_DEFAULT = "en-US"
_TAG = re.compile(r"([a-z]{2,3})(?:-([a-z]{4}))?(?:-([a-z]{2}))?(?![a-z])")
# Hosts' names for languages that CSL knows by another.
_ALIASES = {"no": "nb", "iw": "he"}


def choose_locale(language: str | None, style_locale: str) -> str:
    """The locale for a tag such as ``pt_BR``, ``zh-Hant`` or ``de``, under a style whose own is ``style_locale``.

    The style's own stays if the site says no more than it does, or only ``en``, which is every host's default.
    """
    own = _locale(style_locale)
    wanted = _locale(language or "")
    if own and wanted in ("", "en", own.partition("-")[0]):
        return own
    return wanted or _DEFAULT


def is_english(language: str) -> bool:
    """Whether a locale, or the name of a language in an entry, is English."""
    return re.match(r"(?i)en\b|en_|eng\b|(?:us|uk)?english|american|british|canadian|australian", language) is not None


def _locale(tag: str) -> str:
    found = _TAG.match(tag.strip().lower().replace("_", "-"))
    if not found:
        return ""
    language, script, region = found.groups()
    language = _ALIASES.get(language, language)
    if language == "zh" and (script == "hant" or region in ("hk", "mo")):
        region = "tw"
    return f"{language}-{region.upper()}" if region else language
