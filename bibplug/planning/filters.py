"""Filter expressions, which choose the entries of a list. Python parses them; nothing but this module runs them."""

import ast
import operator
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from enum import IntEnum
from functools import partial
from itertools import compress
from typing import Any, NamedTuple

from bibplug.diagnostics import BibplugError, Code

_OPERATORS: dict[type[ast.AST], Callable[[Any, Any], object]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.NotIn: lambda item, container: item not in container,
    ast.BitOr: operator.or_,
    ast.BitAnd: operator.and_,
}


class Reach(IntEnum):
    """The widest set of entries that a filter can accept, so that a list on each page need not try them all."""

    NOTHING = 0
    CITED_HERE = 1
    CITED = 2
    ALL = 3


class Facts(NamedTuple):
    """What a filter can ask about."""

    #: For ``type``, ``key`` or a field, its value in each entry; "" if there is none.
    column: Callable[[str], Mapping[str, str]]
    #: Gives the plain text of some TeX, so that "Müller" matches however it was typed.
    plain: Callable[[str], str]
    #: The page of the list.
    docname: str
    #: Gives the pages that cite an entry.
    docnames: Callable[[str], Set[str]]
    #: Tells from a key, a field and a name whether that field of the entry has the person.
    has_person: Callable[[str, str, str], bool]


#: Gives the value of an expression for each of many keys. Taking them together is several times as quick.
_Evaluate = Callable[[Sequence[str], Facts], Iterable[Any]]


class Filter:
    """A parsed expression. Making one, or using it, can raise BibplugError(FILTER_SYNTAX_ERROR)."""

    def __init__(self, expression: str) -> None:
        self.expression = expression
        try:
            with warnings.catch_warnings(action="ignore"):  # "\d" in a pattern is no fault
                tree = ast.parse(f"({expression}\n)", mode="eval").body
            self._evaluate = _compile(tree)
            self.reach = _reach(tree)
        except SyntaxError as error:
            raise self._error(error.msg) from None
        except (ValueError, RecursionError, MemoryError) as error:
            raise self._error(str(error) or "it is nested too deeply") from None

    @property
    def is_local(self) -> bool:
        """Whether it accepts only works that its list's own page cites."""
        return self.reach is Reach.CITED_HERE

    def accepted(self, keys: Sequence[str], facts: Facts) -> list[str]:
        """Those of the keys that belong in the list."""
        try:
            return list(compress(keys, self._evaluate(keys, facts)))
        except (TypeError, re.error, OverflowError, RecursionError) as error:
            reason = str(error)
            if "'int'" in reason:
                reason += '; fields are text, so write year > "2000"'
            raise self._error(reason) from None

    def _error(self, reason: str) -> BibplugError:
        return BibplugError(Code.FILTER_SYNTAX_ERROR, f"syntax error in the filter {self.expression!r:.200}: {reason}")


def _compile(node: ast.expr) -> _Evaluate:
    match node:
        case ast.Constant(value=value):
            return lambda keys, facts: [value] * len(keys)
        case ast.Name(id=name):
            return _variable(name)
        case ast.Set(elts=elements):
            return _applied(lambda *members: frozenset(members), *elements)
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            return _applied(operator.not_, operand)
        case ast.BoolOp(op=op, values=values):
            return partial(_combined, list(map(_compile, values)), isinstance(op, ast.And))
        case ast.BinOp(left=left, op=ast.Mod(), right=right):
            return partial(_matches, _compile(left), _compile(right))
        case ast.Compare(left, [ast.In() | ast.NotIn() as op], [ast.Name(id="authors" | "editors" as people)]):
            return partial(_among, _compile(left), people.removesuffix("s"), isinstance(op, ast.In))
        case ast.Compare(left, [ast.In()], [right]):
            return _applied(operator.contains, right, left)
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in _OPERATORS:
            return _applied(_OPERATORS[type(op)], left, right)
    raise ValueError(f"{ast.unparse(node)!r:.80} is not allowed in a filter")


def _variable(name: str) -> _Evaluate:
    if name == "cited":
        return lambda keys, facts: map(bool, map(facts.docnames, keys))
    if name == "docnames":
        return lambda keys, facts: map(facts.docnames, keys)
    if name == "docname":
        return lambda keys, facts: [facts.docname] * len(keys)
    return lambda keys, facts: map(facts.column(name.lower()).__getitem__, keys)


def _applied(function: Callable[..., object], *arguments: ast.expr) -> _Evaluate:
    operands = list(map(_compile, arguments))
    return lambda keys, facts: map(function, *[operand(keys, facts) for operand in operands])


def _combined(operands: list[_Evaluate], needs_all: bool, keys: Sequence[str], facts: Facts) -> list[bool]:
    """``and`` or ``or``. As in Python, an operand is not asked about the entries that an earlier one has decided."""
    undecided = keys
    for operand in operands:
        values = operand(undecided, facts)
        goes_on = values if needs_all else map(operator.not_, values)
        undecided = list(compress(undecided, goes_on))
    reached_the_end = set(undecided)
    return [(key in reached_the_end) == needs_all for key in keys]


def _matches(texts: _Evaluate, patterns: _Evaluate, keys: Sequence[str], facts: Facts) -> Iterator[bool]:
    last_pattern = None
    for text, pattern in zip(texts(keys, facts), patterns(keys, facts), strict=True):
        if not (isinstance(pattern, str) and isinstance(text, str | Set)):
            raise TypeError("% needs text on both sides")
        if pattern is not last_pattern:
            last_pattern, search = pattern, re.compile(pattern, re.IGNORECASE).search
        if isinstance(text, Set):
            yield any(map(search, text))
            continue
        has_tex = "\\" in text or "{" in text or "~" in text
        yield bool(search(text) or (has_tex and search(facts.plain(text))))


def _among(names: _Evaluate, field: str, is_wanted: bool, keys: Sequence[str], facts: Facts) -> Iterator[bool]:
    for key, name in zip(keys, names(keys, facts), strict=True):
        if not isinstance(name, str):
            raise TypeError(f'write one name in quotation marks before "in {field}s"')
        yield facts.has_person(key, field, name) == is_wanted


def _reach(node: ast.expr) -> Reach:
    match node:
        case ast.Constant(value=value) if not value:
            return Reach.NOTHING
        case ast.Compare(ast.Name(id="docname"), [ast.In()], [ast.Name(id="docnames")]):
            return Reach.CITED_HERE
        case ast.Name(id="cited" | "docnames") | ast.Compare(_, [ast.In()], [ast.Name(id="docnames")]):
            return Reach.CITED
        case ast.BinOp(ast.Name(id="docnames"), ast.Mod()):
            return Reach.CITED
        case ast.BinOp(left, ast.BitAnd(), right):
            return min(_reach(left), _reach(right))
        case ast.BoolOp(ast.And(), values):
            return min(map(_reach, values))
        case ast.BoolOp(ast.Or(), values):
            return max(map(_reach, values))
    return Reach.ALL
