"""Bounds that only the engine has. Past one of the first group a run is refused; BibTeX's own two only cut a string."""

#: Characters in a .bst file.
STYLE_SIZE = 2_000_000
#: Fields and variables that a style declares.
VARIABLES = 1_000
#: EXECUTE, ITERATE, REVERSE and SORT commands in a style.
COMMANDS = 1_000
#: Steps that a style may take at one stretch. A step is one token run, and long strings cost more.
STEPS = 10_000_000
#: Steps that each entry adds to a run, over all of a style's passes.
STEPS_PER_ENTRY = 200_000
#: Steps that each character of an entry adds. A long entry also lengthens its own stretch, to double at most.
STEPS_PER_CHARACTER = 500
#: Characters that a run holds at once: on the stack, in variables, and as its output.
HELD = 100_000_000
#: Values on the stack.
STACK_SIZE = 100_000
#: Functions, branches and loops in progress at once.
CALL_DEPTH = 10_000
#: Warnings and errors from one run.
MESSAGES = 100_000
#: More of them that each entry allows.
MESSAGES_PER_ENTRY = 50
#: Characters in all the warnings and errors from one run.
MESSAGES_LENGTH = 50_000_000

#: ``entry.max$``, as TeX Live sets it.
ENTRY_STRING = 500
#: ``global.max$``, as TeX Live sets it.
GLOBAL_STRING = 200_000
