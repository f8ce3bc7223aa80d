"""Tokens to a tree, in which ``if$``, ``while$`` and ``:=`` hold their operands and small functions are inlined."""

from collections.abc import Sequence
from typing import NamedTuple

from bibplug.bst.compiler import effects
from bibplug.bst.compiler.effects import Effect
from bibplug.bst.operations import PURIFY_FOR_SORTING
from bibplug.bst.program import ENTRY_VARIABLES, GLOBAL_VARIABLES, Kind, Program, Quoted, Symbol

#: A function with at most this many nodes is inlined.
_SMALL = 14
#: A block nested deeper becomes a function of its own. Python allows 20 loops and 100 indents.
_DEEP = 15
#: A function with more nodes is left to the interpreter.
_HUGE = 5_000
#: The cost of keeping a string for good, as a number of nodes.
_KEEPING_COST = 40
#: The built-ins that keep the strings that they are given.
_KEEPERS = ("write$", "warning$", "format.name$")
#: Nodes that may be made for one style. What remains is interpreted.
_BUDGET = 300_000


class TooComplexError(Exception):
    """The style is not worth compiling further."""


class Block:
    """Nodes in order."""

    __slots__ = ("cost", "depth", "effect", "nodes", "size")

    def __init__(self, nodes: Sequence["Node"]) -> None:
        self.nodes = nodes
        self.effect = effects.sequence([node.effect for node in nodes])
        #: Nodes, with those of its branches and loops.
        self.size: int = len(nodes)
        #: The most fuel that it burns, apart from calls and further rounds of loops.
        self.cost: int = len(nodes)
        self.depth: int = 1
        for node in nodes:
            if node.operation in _KEEPERS:
                self.cost += _KEEPING_COST
            elif node.operation in ("if", "while"):
                for block in node.blocks:
                    self.size += block.size
                    self.cost += block.cost
                    self.depth = max(self.depth, 1 + block.depth)


class Node(NamedTuple):
    """One step."""

    #: A built-in's action, or one of: constant, load, store, call, if, while, give up.
    operation: str
    effect: Effect
    #: A constant, or the field or variable to load or store.
    operand: Symbol | str | int = 0
    blocks: Sequence[Block] = ()


_GIVE_UP = Node("give up", effects.UNKNOWN)


class Trees:
    """Builds the tree of each function of a program once."""

    def __init__(self, program: Program) -> None:
        self._blocks: dict[Symbol, Block] = {}
        self._budget = _BUDGET
        symbols = program.symbols
        self._if, self._while, self._assign = symbols["if$"], symbols["while$"], symbols[":="]
        functions = program.functions
        quoted = {item.symbol for function in functions for item, _, _ in function.body if isinstance(item, Quoted)}
        #: What stands for a symbol. The two limits are constants unless the style could assign to them.
        self._nodes: dict[Symbol, Sequence[Node]] = {
            limit: [Node("constant", effects.PUSH, program.global_variables[limit.variable])]
            for limit in (symbols["entry.max$"], symbols["global.max$"])
            if limit not in quoted
        }
        self._nodes[symbols["skip$"]] = []

    def running(self, symbol: Symbol) -> Block:
        """A block that runs any symbol."""
        return Block(self._nodes_for(symbol))

    def whole(self, symbol: Symbol) -> Block:
        """A block that runs any symbol, with a function's own body in place of a call to it."""
        nodes = self._nodes_for(symbol)
        if len(nodes) == 1 and nodes[0].operation == "call":
            return nodes[0].blocks[0]
        return Block(nodes)

    def _nodes_for(self, symbol: Symbol) -> Sequence[Node]:
        if symbol not in self._nodes:
            self._nodes[symbol] = self._make_nodes(symbol)
        return self._nodes[symbol]

    def _make_nodes(self, symbol: Symbol) -> Sequence[Node]:
        if symbol.kind is Kind.FUNCTION:
            block = self._body(symbol)
            return block.nodes if block.size <= _SMALL else [_call(block)]
        if symbol.kind is not Kind.BUILT_IN:
            return [Node("load", effects.PUSH, symbol)]
        if symbol.action in effects.BUILT_INS or symbol.action == "call.type$":
            return [Node(symbol.action, effects.BUILT_INS.get(symbol.action, effects.UNKNOWN))]
        return [_GIVE_UP]

    def _body(self, function: Symbol) -> Block:
        nodes: list[Node] = []
        # Functions are values only on their way to the built-in that follows them. Any other use is interpreted.
        quoted: list[Symbol] = []
        tokens = iter(function.body)
        for item, _, _ in tokens:
            if isinstance(item, Quoted):
                quoted.append(item.symbol)
            elif quoted:
                nodes.append(self._control(item, quoted))
                quoted = []
            elif isinstance(item, Symbol):
                nodes += self._nodes_for(item)
                if item.action == PURIFY_FOR_SORTING:
                    # Its node does the work of the "l" change.case$ that follows.
                    next(tokens), next(tokens)
            else:
                nodes.append(Node("constant", effects.PUSH, item))
            if len(nodes) > _HUGE:
                break
        self._budget -= len(nodes) + 1
        if self._budget < 0:
            raise TooComplexError
        block = Block([*nodes, _GIVE_UP] if quoted else nodes)
        return block if block.size <= _HUGE else Block([_GIVE_UP])

    def _control(self, item: Symbol | str | int, quoted: list[Symbol]) -> Node:
        if item is self._assign and len(quoted) == 1 and quoted[0].kind in (*GLOBAL_VARIABLES, *ENTRY_VARIABLES):
            return Node("store", effects.STORE, quoted[0])
        if item not in (self._if, self._while) or len(quoted) != 2:
            return _GIVE_UP
        first, second = self._operand(quoted[0]), self._operand(quoted[1])
        if item is self._if:
            return Node("if", effects.branch(first.effect, second.effect), blocks=(first, second))
        return Node("while", effects.loop(first.effect, second.effect), blocks=(first, second))

    def _operand(self, symbol: Symbol) -> Block:
        if not symbol.name.startswith("'"):
            if symbol not in self._blocks:
                self._blocks[symbol] = self.running(symbol)
            return self._blocks[symbol]
        block = self._body(symbol)
        return block if block.depth < _DEEP else Block([_call(block)])


def _call(block: Block) -> Node:
    return Node("call", block.effect, blocks=(block,))
