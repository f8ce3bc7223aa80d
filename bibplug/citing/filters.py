"""Filter expressions, which choose the entries of a list. Python parses them; nothing but this module runs them."""

import ast
import operator
import re
import warnings
from collections.abc import Callable, Set
from enum import IntEnum
from typing import Any, NamedTuple

from bibplug.diagnostics import BibplugError, Code

_OPERATORS: dict[type[ast.AST], Callable[[Any, Any], object]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda item, container: item in container,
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


class Candidate(NamedTuple):
    """One entry, as a filter sees it."""

    #: Gives ``type``, ``key`` or a field, as written; "" if there is none.
    value: Callable[[str], str]
    #: Gives the plain text of some TeX, so that "Müller" matches however it was typed.
    plain: Callable[[str], str]
    #: The page of the list.
    docname: str
    #: The pages that cite the entry.
    docnames: Set[str]


_Evaluate = Callable[[Candidate], Any]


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

    def accepts(self, candidate: Candidate) -> bool:
        """Whether the entry belongs in the list."""
        try:
            return bool(self._evaluate(candidate))
        except (TypeError, re.error, OverflowError, RecursionError) as error:
            hint = '; fields are text, so write year > "2000"' if "'int'" in str(error) else ""
            raise self._error(f"{error}{hint}") from None

    def _error(self, reason: str) -> BibplugError:
        return BibplugError(Code.FILTER_SYNTAX_ERROR, f"syntax error in the filter {self.expression!r:.200}: {reason}")


def _compile(node: ast.expr) -> _Evaluate:
    match node:
        case ast.Constant(value=value):
            return lambda _: value
        case ast.Name(id=name):
            return _variable(name)
        case ast.Set(elts=elements):
            members = list(map(_compile, elements))
            return lambda candidate: frozenset(member(candidate) for member in members)
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            negated = _compile(operand)
            return lambda candidate: not negated(candidate)
        case ast.BoolOp(op=op, values=values):
            combine, operands = all if isinstance(op, ast.And) else any, list(map(_compile, values))
            return lambda candidate: combine(operand(candidate) for operand in operands)
        case ast.BinOp(left=left, op=ast.Mod(), right=right):
            text, pattern = _compile(left), _compile(right)
            return lambda candidate: _matches(pattern(candidate), text(candidate), candidate)
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in _OPERATORS:
            apply, first, second = _OPERATORS[type(op)], _compile(left), _compile(right)
            return lambda candidate: apply(first(candidate), second(candidate))
    raise ValueError(f"{ast.unparse(node)!r:.80} is not allowed in a filter")


def _variable(name: str) -> _Evaluate:
    if name == "cited":
        return lambda candidate: bool(candidate.docnames)
    if name in ("docname", "docnames"):
        return operator.attrgetter(name)
    return lambda candidate: candidate.value(name.lower())


def _matches(pattern: object, text: object, candidate: Candidate) -> bool:
    if not (isinstance(pattern, str) and isinstance(text, str)):
        raise TypeError("% needs text on both sides")
    search = re.compile(pattern, re.IGNORECASE).search
    return bool(search(text) or (re.search(r"[\\{~]", text) and search(candidate.plain(text))))


def _reach(node: ast.expr) -> Reach:
    match node:
        case ast.Constant(value=value) if not value:
            return Reach.NOTHING
        case ast.Compare(ast.Name(id="docname"), [ast.In()], [ast.Name(id="docnames")]):
            return Reach.CITED_HERE
        case ast.Name(id="cited" | "docnames") | ast.Compare(_, [ast.In()], [ast.Name(id="docnames")]):
            return Reach.CITED
        case ast.BinOp(left, ast.BitAnd(), right):
            return min(_reach(left), _reach(right))
        case ast.BoolOp(op, values):
            return (min if isinstance(op, ast.And) else max)(map(_reach, values))
    return Reach.ALL
