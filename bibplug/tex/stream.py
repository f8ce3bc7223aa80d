"""The tokens still to be read, and the ways in which TeX takes arguments from them. Nothing here expands a macro."""

from collections.abc import Sequence

from bibplug.limits import BRACE_DEPTH
from bibplug.tex.limits import EXPANSION_PER_CALL, LimitError
from bibplug.tex.tokens import unbraced

# A longer run is cut up before characters are taken from it, or taking them all would be quadratic.
_RUN_LENGTH = 200


def check_depth(braces: int) -> None:
    if braces > BRACE_DEPTH:
        raise LimitError(f"opens more than {BRACE_DEPTH} braces at once")


class Stream:
    """A stack of tokens, the next one last. Reading past the end gives an empty string."""

    def __init__(self) -> None:
        self.stack: list[str] = []
        #: How much more may be pushed. Every loop has to push, so this bounds time and memory alike.
        self.budget = 0
        #: Whether an argument ran to the end of the input.
        self.ran_out = False

    def spend(self, cost: int) -> None:
        self.budget -= cost
        if self.budget < 0:
            raise LimitError("expands without end, or to too much text")

    def push(self, tokens: Sequence[str]) -> None:
        """Have these tokens read next."""
        self.spend(EXPANSION_PER_CALL + sum(map(len, tokens)))
        self.stack += tokens[::-1]

    def put_back(self, token: str) -> None:
        if token:
            self.stack.append(token)

    def token(self) -> str:
        """The next command or single character."""
        if not self.stack:
            return ""
        token = self.stack.pop()
        if len(token) == 1 or token[0] == "\\":
            return token
        if len(token) <= _RUN_LENGTH:
            self.stack.append(token[1:])
        else:
            self.stack += [token[at : at + _RUN_LENGTH] for at in range(1, len(token), _RUN_LENGTH)][::-1]
        return token[0]

    def peek(self) -> str:
        """Skip spaces, and show the token or run that follows."""
        stack = self.stack
        while stack:
            if stack[-1][0] != " ":
                return stack[-1]
            if rest := stack.pop().lstrip(" "):
                stack.append(rest)
        return ""

    def nonblank(self) -> str:
        """The next command or single character that is not a space."""
        self.peek()
        return self.token()

    def take(self, character: str) -> bool:
        """Skip spaces, and then this character if it is next."""
        found = self.peek()[:1] == character
        if found:
            self.token()
        return found

    def star(self) -> bool:
        """Skip the star of a command's starred form."""
        return bool(self.stack) and self.stack[-1][0] == "*" and self.take("*")

    def argument(self) -> list[str]:
        """A group without its braces, or a single token."""
        first = self.peek()
        if first == "{":
            self.stack.pop()
            return self.rest_of_group()
        if first in ("", "}"):
            return []
        return [self.token()]

    def rest_of_group(self) -> list[str]:
        """The tokens up to the brace that closes the one just read."""
        stack = self.stack
        tokens: list[str] = []
        depth = 0
        while stack:
            token = stack.pop()
            if token == "}":
                if not depth:
                    return tokens
                depth -= 1
            elif token == "{":
                depth += 1
                check_depth(depth)
            tokens.append(token)
        self.ran_out = True
        return tokens

    def optional(self) -> list[str] | None:
        """An argument in square brackets, if one is next."""
        if not self.take("["):
            return None
        tokens = self.until("]")
        if tokens is None:
            self.stack.append("[")
            return None
        return unbraced(tokens)

    def until(self, closer: str) -> list[str] | None:
        """The tokens before this one, which is dropped. If the current group does not hold it, nothing is read."""
        tokens: list[str] = []
        depth = 0
        while self.stack and depth >= 0:
            token = self.stack.pop()
            if token == closer and not depth:
                return tokens
            depth += (token == "{") - (token == "}")
            tokens.append(token)
        self.push(tokens)
        return None

    def delimited(self, delimiter: Sequence[str]) -> list[str] | None:
        """Like ``until``, for a delimiter that may be several characters, in the middle of a run of text."""
        tokens: list[str] = []
        wanted = list(delimiter)
        while token := self.token():
            tokens.append(token)
            if token == wanted[-1]:
                self.spend(len(wanted))
                if tokens[-len(wanted) :] == wanted:
                    return unbraced(tokens[: -len(wanted)])
            if token == "{":
                tokens += [*self.rest_of_group(), "}"]
            elif token == "}":
                break
        self.push(tokens)
        return None
