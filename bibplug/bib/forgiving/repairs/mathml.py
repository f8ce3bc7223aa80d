"""The presentation MathML in a publisher's title, as a TeX formula."""

import re

from bibplug.patterns import lazy

_TOKEN = lazy(r"<(/?)(?:mml:)?([\w-]++)[^<>]*?(/?)>|([^<]+|<)")
_LAYOUTS = {
    "msub": "{{{0}}}_{{{1}}}",
    "msup": "{{{0}}}^{{{1}}}",
    "msubsup": "{{{0}}}_{{{1}}}^{{{2}}}",
    "munder": "{{{0}}}_{{{1}}}",
    "munderover": "{{{0}}}_{{{1}}}^{{{2}}}",
    "mover": r"\overset{{{1}}}{{{0}}}",
    "mfrac": r"\frac{{{0}}}{{{1}}}",
    "mroot": r"\sqrt[{1}]{{{0}}}",
}
_ACCENTS = {"¯": "bar", "‾": "bar", "^": "hat", "ˆ": "hat", "~": "tilde", "˜": "tilde", "→": "vec", "˙": "dot"}
_PRESCRIPTS = "\0"
_DEEPEST = 50


def mathml_to_tex(markup: str) -> str:
    """The formula for what stands between ``<math>`` and ``</math>``. An unknown element gives its content."""
    stack: list[list[str]] = [[]]
    for closes, name, empty, text in _TOKEN.findall(markup):
        if text:
            stack[-1] += filter(None, [re.sub(r"[{}$\\]", "", text).strip()])
        elif empty:
            stack[-1].append(_PRESCRIPTS if name == "mprescripts" else "")
        elif closes and len(stack) > 1:
            children = stack.pop()
            stack[-1].append(_element(name, children))
        elif not closes and len(stack) < _DEEPEST:
            stack.append([])
    formula = "".join(piece for level in stack for piece in level).replace(_PRESCRIPTS, "")
    return formula and f"${formula}$"


def _element(name: str, children: list[str]) -> str:
    content = "".join(children)
    if name.startswith("annotation"):
        return ""
    if name == "mover" and len(children) == 2 and children[1] in _ACCENTS:
        return f"\\{_ACCENTS[children[1]]}{{{children[0]}}}"
    if name in _LAYOUTS and len(children) <= 3:
        return _LAYOUTS[name].format(*children, "", "", "")
    if name == "mmultiscripts" and children:
        split = children.index(_PRESCRIPTS) if _PRESCRIPTS in children else len(children)
        return f"{{}}{_scripts(children[split + 1 :])}{{{children[0]}}}{_scripts(children[1:split])}"
    if name == "msqrt":
        return f"\\sqrt{{{content}}}"
    if name == "mfenced":
        return f"({','.join(children)})"
    return f"\\mathrm{{{content}}}" if name == "mtext" or (name == "mi" and len(content) > 1) else content


def _scripts(scripts: list[str]) -> str:
    return "".join(f"{mark}{{{script}}}" for mark, script in zip("_^", scripts, strict=False) if script)
