"""The Python for each built-in, field and variable."""

from collections.abc import Callable

from bibplug.bst import limits
from bibplug.bst.compiler.frame import ANY, FIELD, GIVE_UP, INTEGER, STRING, TRUTH, Frame, Value
from bibplug.bst.compiler.runtime import SHORT
from bibplug.bst.operations import PURIFY_FOR_SORTING
from bibplug.bst.program import GLOBAL_VARIABLES, INTEGERS, Kind, Symbol

Writer = Callable[[Frame], None]

#: Sums beyond this are left to the interpreter, which wraps them to 32 bits.
_LARGE = 1_000_000_000
#: Constants are joined while compiling up to this length. Each result stays for the life of the style.
_FOLDED = 200
_CASES = {"l": "lower_case", "t": "sentence_case", "u": "upper_case"}


def load(frame: Frame, symbol: Symbol) -> None:
    """Push a field or a variable."""
    if symbol.kind is Kind.FIELD:
        frame.push(frame.field(symbol.name))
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
        # Styles add the results of two tests for "and" and "or", which cannot overflow.
        are_tests = [value.type for value in frame.stack[-2:]] == [TRUTH, TRUTH]
        right, left = frame.pop_integer(), frame.pop_integer()
        if are_tests:
            frame.derive(f"({left.code} {sign} {right.code})", INTEGER, left, right)
            return
        result = frame.compute(f"{left.code} {sign} {right.code}", INTEGER)
        too_high, too_low = f"{result.code} > {_LARGE}", f"{result.code} < -{_LARGE}"
        if isinstance(right.constant, int):
            rises = (right.constant > 0) == (sign == "+")
            frame.give_up_if(too_high if rises else too_low)
        else:
            frame.give_up_if(f"{too_high} or {too_low}")
        frame.push(result)

    return write


def _concatenate(frame: Frame) -> None:
    right = frame.check(frame.pop(), STRING)
    left = frame.check(frame.pop(), STRING)
    one, other = left.constant, right.constant
    if isinstance(one, str) and isinstance(other, str) and len(one) + len(other) <= _FOLDED:
        frame.push(frame.constant(one + other))
    elif one == "":
        frame.push(right)
    elif other == "":
        frame.push(left)
    else:
        volatile = left.volatile or right.volatile
        frame.push(Value(f"({left.code} + {right.code})", STRING, volatile, left.parts + right.parts))


def _add_period(frame: Frame) -> None:
    text = frame.simple(frame.pop_string())
    code = f"(add_period({text.code}) if not {text.code} or {text.code}[-1] in '.?!}}' else {text.code} + '.')"
    frame.push(Value(code, STRING, text.volatile, parts=2))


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
    frame.push(Value(code, TRUTH, value.volatile, present_if_false=text))


def _missing(frame: Frame) -> None:
    value = frame.check(frame.pop(), FIELD)
    frame.derive(f"({value.code} is None)", TRUTH, value)


def _substring(frame: Frame) -> None:
    length, start, text = frame.pop_integer(), frame.pop_integer(), frame.pop_string()
    if isinstance(start.constant, int) and isinstance(length.constant, int) and start.constant and length.constant > 0:
        code = _slice(text.code, start.constant, length.constant)
    elif isinstance(length.constant, int) and length.constant > 0:
        start, text = frame.simple(start), frame.simple(text)
        end = _slice_end(start.code, length.constant)
        general = f"substring({text.code}, {start.code}, {length.code})"
        code = f"({text.code}[{start.code} - 1:{end}] if {start.code} > 0 else {general})"
    elif start.constant == 1:
        length = frame.simple(length)
        code = f"({text.code}[:{length.code}] if {length.code} > 0 else '')"
    else:
        code = f"substring({text.code}, {start.code}, {length.code})"
    frame.derive(code, STRING, length, start, text)


def _slice_end(start: str, length: int) -> str:
    if length >= SHORT:
        return ""
    if length == 1:
        return start
    return f"{start} + {length - 1}"


def _slice(text: str, start: int, length: int) -> str:
    if start in (1, -1) and length >= SHORT:
        return text
    if start in (1, -1) and length == 1 and text.isidentifier():
        return f"({text} and {text}[{min(start, 0)}])"
    if start > 0:
        end = start - 1 + length if length < SHORT else ""
        return f"{text}[{start - 1 or ''}:{end}]"
    return f"{text}[{start + 1 - length}:{start + 1 or ''}]"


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
    """A use of one of the runtime's helpers. These can give up, so each is run in its turn, needed or not."""

    def write(frame: Frame) -> None:
        operands = [frame.pop_integer() if wanted == INTEGER else frame.pop_string() for wanted in reversed(takes)]
        code = template.format(*[operand.code for operand in reversed(operands)])
        if gives:
            frame.push(frame.compute(code, gives))
        else:
            frame.emit(code)

    return write


#: By action.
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
