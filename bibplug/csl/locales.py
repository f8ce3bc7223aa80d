"""The CSL locale for a site's language."""

import re

_DEFAULT = "en-US"
_TAG = re.compile(r"([a-z]{2,3})(?:-([a-z]{4}))?(?:-([a-z]{2}))?(?![a-z])")
# Hosts' names for languages that CSL knows by another.
_ALIASES = {"no": "nb", "iw": "he"}
# Pandoc finds the locales of these languages only by their full names.
_WITH_REGION = {"gl": "gl-ES", "hi": "hi-IN", "ms": "ms-MY", "pa": "pa-PK"}


def choose_locale(language: str | None, style_locale: str) -> str:
    """The locale for a tag such as ``pt_BR``, ``zh-Hant`` or ``de``, under a style whose own is ``style_locale``.

    The style's own stays if the site says no more than it does, or only ``en``, which is every host's default.
    """
    own = _locale(style_locale)
    wanted = _locale(language or "")
    if own and wanted in ("", "en", own.partition("-")[0]):
        return own
    return _WITH_REGION.get(wanted, wanted) or _DEFAULT


def _locale(tag: str) -> str:
    found = _TAG.match(tag.strip().lower().replace("_", "-"))
    if not found:
        return ""
    language, script, region = found.groups()
    language = _ALIASES.get(language, language)
    if language == "zh" and (script == "hant" or region in ("hk", "mo")):
        region = "tw"
    return f"{language}-{region.upper()}" if region else language
