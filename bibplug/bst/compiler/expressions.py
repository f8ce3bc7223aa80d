"""The Python for each built-in, field and variable."""

from collections.abc import Callable

from bibplug.bst import limits
from bibplug.bst.compiler.frame import ANY, FIELD, GIVE_UP, INTEGER, STRING, TRUTH, Frame, Value
from bibplug.bst.operations import PURIFY_FOR_SORTING
from bibplug.bst.program import GLOBAL_VARIABLES, INTEGERS, Kind, Symbol

Writer = Callable[[Frame], None]

#: Sums beyond this are left to the interpreter, which wraps them to 32 bits.
_LARGE = 1_000_000_000
_CASES = {"l": "lower_case", "t": "sentence_case", "u": "upper_case"}


def load(frame: Frame, symbol: Symbol) -> None:
    """Push a field or a variable."""
    if symbol.kind is Kind.FIELD:
        frame.push(Value(f"field({frame.constant(symbol.name).code})", FIELD))
    else:
        type = INTEGER if symbol.kind in INTEGERS else STRING
        frame.push(Value(_place(symbol), type, volatile=True))


def store(frame: Frame, symbol: Symbol) -> None:
    """``:=``."""
    value = frame.pop_integer() if symbol.kind in INTEGERS else frame.pop_string()
    if symbol.kind is Kind.ENTRY_STRING:
        value = frame.simple(value)
        frame.give_up_if(f"len({value.code}) > {limits.ENTRY_STRING} or '\\x7f' in {value.code}")
    elif symbol.kind in GLOBAL_VARIABLES:
        frame.assigned.add(symbol.variable)
    frame.settle_volatile()
    frame.emit(f"{_place(symbol)} = {value.code}")


def _place(variable: Symbol) -> str:
    return variable.variable if variable.kind in GLOBAL_VARIABLES else f"row[{variable.slot}]"


def _equal(frame: Frame) -> None:
    right, left = frame.pop(), frame.pop()
    if left.type == right.type == ANY:
        left, right = frame.settle(left), frame.settle(right)
        frame.give_up_if(f"type({left.code}) is not type({right.code}) or {left.code} is None")
    else:
        wanted = INTEGER if {left.type, right.type} & {INTEGER, TRUTH} else STRING
        left, right = frame.check(left, wanted), frame.check(right, wanted)
    frame.derive(f"({left.code} == {right.code})", TRUTH, left, right)


def _comparison(sign: str) -> Writer:
    def write(frame: Frame) -> None:
        right, left = frame.pop_integer(), frame.pop_integer()
        frame.derive(f"({left.code} {sign} {right.code})", TRUTH, left, right)

    return write


def _arithmetic(sign: str) -> Writer:
    def write(frame: Frame) -> None:
        right, left = frame.pop_integer(), frame.pop_integer()
        result = frame.compute(f"{left.code} {sign} {right.code}", INTEGER)
        frame.give_up_if(f"not -{_LARGE} <= {result.code} <= {_LARGE}")
        frame.push(result)

    return write


def _concatenate(frame: Frame) -> None:
    right = frame.check(frame.pop(), STRING)
    left = frame.check(frame.pop(), STRING)
    volatile = left.volatile or right.volatile
    frame.push(Value(f"({left.code} + {right.code})", STRING, volatile, left.parts + right.parts))


def _add_period(frame: Frame) -> None:
    text = frame.pop_string()
    frame.push(Value(f"add_period({text.code})", STRING, text.volatile, parts=2))


def _format_name(frame: Frame) -> None:
    pattern, index, names = frame.pop_string(), frame.pop_integer(), frame.pop_string()
    operands = frame.compute(f"{names.code}, {index.code}, {pattern.code}", ANY).code
    frame.emit(f"note_name({operands})")
    frame.push(frame.compute(f"formatted_name[{operands}]", STRING))


def _change_case(frame: Frame) -> None:
    mode, text = frame.pop_string(), frame.pop_string()
    memo = _CASES.get(str(mode.constant).lower()) or f"any_case({mode.code})"
    frame.push(frame.compute(f"{memo}[{text.code}]", STRING))


def _empty(frame: Frame) -> None:
    value = frame.simple(frame.check(frame.pop(), FIELD))
    text = value.code
    code = f"(not {text} or {text} < '!' and not {text}.strip(WHITE))"
    frame.push(Value(code, TRUTH, value.volatile))


def _missing(frame: Frame) -> None:
    value = frame.check(frame.pop(), FIELD)
    frame.derive(f"({value.code} is None)", TRUTH, value)


def _substring(frame: Frame) -> None:
    length, start, text = frame.pop_integer(), frame.pop_integer(), frame.pop_string()
    first, count = start.constant, length.constant
    # Most styles cut with constants, and a slice is much quicker than the call.
    if not (isinstance(first, int) and isinstance(count, int) and first and count > 0):
        code = f"substring({text.code}, {start.code}, {length.code})"
    elif first > 0:
        code = f"{text.code}[{first - 1}:{first - 1 + count}]"
    else:
        code = f"{text.code}[{first + 1 - count}:{first + 1 or ''}]"
    frame.derive(code, STRING, length, start, text)


def _int_to_str(frame: Frame) -> None:
    number = frame.pop_integer()
    frame.derive(f"str({number.code})", STRING, number)


def _duplicate(frame: Frame) -> None:
    frame.stack += [frame.simple(frame.pop())] * 2


def _swap(frame: Frame) -> None:
    frame.stack += frame.pop_many(2)[::-1]


def _pop(frame: Frame) -> None:
    frame.pop()


def _top(frame: Frame) -> None:
    frame.pop()
    frame.emit(GIVE_UP)


def _call_type(frame: Frame) -> None:
    frame.flush()
    frame.emit("call_type()")


def _helper(template: str, *takes: str, gives: str | None = None) -> Writer:
    """A call of one of the runtime's helpers. It can give up, so it is made even if its result is never used."""

    def write(frame: Frame) -> None:
        operands = [frame.pop_integer() if wanted == INTEGER else frame.pop_string() for wanted in reversed(takes)]
        code = template.format(*[operand.code for operand in reversed(operands)])
        if gives:
            frame.push(frame.compute(code, gives))
        else:
            frame.emit(code)

    return write


#: The writer for each ``Symbol.action``.
BUILT_INS: dict[str, Writer] = {
    "=": _equal,
    ">": _comparison(">"),
    "<": _comparison("<"),
    "+": _arithmetic("+"),
    "-": _arithmetic("-"),
    "*": _concatenate,
    "add.period$": _add_period,
    "call.type$": _call_type,
    "change.case$": _change_case,
    "chr.to.int$": _helper("code_of[{}]", STRING, gives=INTEGER),
    "cite$": lambda frame: frame.derive("entry_state.entry.key", STRING),
    "duplicate$": _duplicate,
    "empty$": _empty,
    "format.name$": _format_name,
    "int.to.chr$": _helper("character[{}]", INTEGER, gives=STRING),
    "int.to.str$": _int_to_str,
    "missing$": _missing,
    "newline$": _helper("write(NEWLINE)"),
    "num.names$": _helper("name_count[{}]", STRING, gives=INTEGER),
    "pop$": _pop,
    "preamble$": _helper("preamble()", gives=STRING),
    "purify$": _helper("purified[{}]", STRING, gives=STRING),
    PURIFY_FOR_SORTING: _helper("sort_key[{}]", STRING, gives=STRING),
    "quote$": lambda frame: frame.push(frame.constant('"')),
    "substring$": _substring,
    "swap$": _swap,
    "text.length$": _helper("text_length[{}]", STRING, gives=INTEGER),
    "text.prefix$": _helper("text_prefix[{}, {}]", STRING, INTEGER, gives=STRING),
    "top$": _top,
    "type$": lambda frame: frame.derive("entry_state.type", STRING),
    "warning$": _helper("warn((entry_state, {}))", STRING),
    "width$": _helper("width[{}]", STRING, gives=INTEGER),
    "write$": _helper("write({})", STRING),
}
