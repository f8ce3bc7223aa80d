"""A tree to Python source.

A function with a fixed effect takes arguments and returns results, and is written once for each set of argument
types that it meets. Any other works on the real stack, but still keeps what it can in local variables.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bibplug.bst.compiler import expressions
from bibplug.bst.compiler.frame import GIVE_UP, TRUTH, Frame, Lines, Value, common_type, convert
from bibplug.bst.compiler.tree import Block, Node, TooComplexError
from bibplug.bst.program import Symbol

#: Nodes that may be translated for one style. What remains is interpreted.
_BUDGET = 150_000
#: Values on the real stack.
_STACK_SIZE = 1_000


class Function(NamedTuple):
    """A function that has been written."""

    name: str
    results: Sequence[str]


class Translator:
    """Collects the source of a style's functions, and the strings that it refers to."""

    def __init__(self) -> None:
        self.source: list[str] = []
        #: The name of each string.
        self.strings: dict[str, str] = {}
        self._functions: dict[tuple[Block, tuple[str, ...]], Function] = {}
        self._written = 0
        self._budget = _BUDGET

    def entry_point(self, block: Block) -> str:
        """The name of a function that runs the block on the real stack."""
        frame = Frame(self._name_string)
        self._block(frame, block)
        frame.flush()
        return self._define(frame, block, [])

    def _name_string(self, text: str) -> str:
        return self.strings.setdefault(text, f"k{len(self.strings)}")

    def _function(self, block: Block, types: tuple[str, ...]) -> Function:
        if function := self._functions.get((block, types)):
            return function
        frame = Frame(self._name_string)
        parameters = [Value(frame.new_name(), type) for type in types]
        frame.stack += parameters
        self._block(frame, block)
        if not block.effect.fixed:
            frame.flush()
        results = [frame.short(value) for value in frame.stack]
        if results:
            frame.emit(f"return {_codes(results)}")
        name = self._define(frame, block, parameters)
        function = self._functions[block, types] = Function(name, [value.type for value in results])
        return function

    def _define(self, frame: Frame, block: Block, parameters: Sequence[Value]) -> str:
        self._written += 1
        name = f"f{self._written}"
        body = [f"global {', '.join(sorted(frame.assigned))}", *_burn(block.cost, block.effect.fixed), *frame.lines]
        self.source += _indent([f"def {name}({_codes(parameters)}):", body], "")
        return name

    def _block(self, frame: Frame, block: Block) -> None:
        self._budget -= len(block.nodes) + 1
        if self._budget < 0:
            raise TooComplexError
        for node in block.nodes:
            operation, operand = node.operation, node.operand
            if operation in expressions.BUILT_INS:
                expressions.BUILT_INS[operation](frame)
            elif isinstance(operand, Symbol) and operation == "load":
                expressions.load(frame, operand)
            elif isinstance(operand, Symbol):
                expressions.store(frame, operand)
            elif operation == "constant":
                frame.push(frame.constant(operand))
            elif operation == "call":
                self._call(frame, node)
            elif operation == "if":
                self._if(frame, node)
            elif operation == "while":
                self._while(frame, node)
            else:
                frame.emit(GIVE_UP)
            if len(frame.stack) > _STACK_SIZE // 10 and not block.effect.fixed:
                frame.flush()

    def _inside(self, frame: Frame, block: Block, stack: Sequence[Value]) -> Frame:
        """Translate a nested block, which starts with the given top of the stack."""
        inner = frame.nested(stack)
        self._block(inner, block)
        return inner

    def _call(self, frame: Frame, node: Node) -> None:
        arguments = [convert(frame.short(value)) for value in _prepare(frame, node, node.effect.takes)]
        function = self._function(node.blocks[0], tuple(value.type for value in arguments))
        results = [Value(frame.new_name(), type) for type in function.results]
        call = f"{function.name}({_codes(arguments)})"
        frame.emit(f"{_codes(results)} = {call}" if results else call)
        frame.stack += results

    def _if(self, frame: Frame, node: Node) -> None:
        condition = frame.pop_condition()
        if node.effect.fixed:
            below_condition = node.effect.takes - 1
            start = _prepare(frame, node, below_condition)
        else:
            start = frame.pop_many(len(frame.stack))
        then, otherwise = (self._inside(frame, block, start) for block in node.blocks)
        if not node.effect.fixed:
            then.flush()
            otherwise.flush()
        pairs = list(zip(then.stack, otherwise.stack, strict=True))
        frame.stack += [_merge(then, one, otherwise, other, start) for one, other in pairs]
        if then.lines:
            frame.lines += f"if {condition.code}:", then.lines
        if otherwise.lines:
            head = "else:" if then.lines else f"if not {condition.code}:"
            frame.lines += head, otherwise.lines

    def _while(self, frame: Frame, node: Node) -> None:
        start = [convert(frame.short(value)) for value in _prepare(frame, node, node.effect.takes)]
        carried = [Value(frame.new_name(), value.type) for value in start]
        while True:
            test = self._inside(frame, node.blocks[0], carried)
            condition = test.pop_condition()
            if not node.effect.fixed:
                test.flush()
            body = self._inside(frame, node.blocks[1], test.stack)
            if not node.effect.fixed:
                body.flush()
            end = [convert(body.short(value)) for value in body.stack]
            widened = [Value(old.code, common_type(old.type, new.type)) for old, new in zip(carried, end, strict=True)]
            if widened == carried:
                break
            carried = widened
        _assign(frame, carried, start)
        _assign(body, carried, end)
        burn = _burn(sum(block.cost for block in node.blocks), node.effect.fixed)
        frame.lines += "while True:", [*test.lines, f"if not {condition.code}: break", *burn, *body.lines]
        frame.stack += test.stack


def _prepare(frame: Frame, node: Node, takes: int) -> list[Value]:
    """Pop the values that a node works on, and keep it from changing those that stay on the stack."""
    if not node.effect.fixed:
        frame.flush()
        return []
    values = frame.pop_many(takes)
    if node.effect.assigns:
        frame.settle_volatile()
    return values


def _merged_type(one: Value, other: Value) -> str:
    if all(value.type == TRUTH or value.constant in (0, 1) for value in (one, other)):
        return TRUTH
    return common_type(one.type, other.type)


def _same(one: Value, other: Value) -> Value:
    """A value that both branches leave, though one may know more about it."""
    return one._replace(type=common_type(one.type, other.type), parts=max(one.parts, other.parts))


def _merge(then: Frame, one: Value, otherwise: Frame, other: Value, start: Sequence[Value]) -> Value:
    """The value at one place on the stack after an ``if$``, from what each branch leaves there."""
    if one.code == other.code and (one.constant is not None or any(one.code == value.code for value in start)):
        return _same(one, other)
    merged = Value(then.new_name(), _merged_type(one, other), parts=max(one.parts, other.parts))
    then.emit(f"{merged.code} = {convert(one, merged.type).code}")
    otherwise.emit(f"{merged.code} = {convert(other, merged.type).code}")
    return merged


def _assign(frame: Frame, names: Sequence[Value], values: Sequence[Value]) -> None:
    changes = [(name, value) for name, value in zip(names, values, strict=True) if name.code != value.code]
    if changes:
        frame.emit(f"{_codes([name for name, _ in changes])} = {_codes([value for _, value in changes])}")


def _burn(cost: int, fixed: bool) -> list[str]:
    """Every call and every round of a loop burns fuel, so compiled code always stops."""
    test = f"(fuel := fuel - {cost + 1}) < 0"
    if not fixed:
        test += f" or len(stack) > {_STACK_SIZE}"
    return [f"if {test}: {GIVE_UP}"]


def _codes(values: Sequence[Value]) -> str:
    return ", ".join([value.code for value in values])


def _indent(lines: Lines, margin: str) -> Iterator[str]:
    for line in lines:
        if isinstance(line, str):
            yield margin + line
        else:
            yield from _indent(line, margin + " ")
