%% The makings of sort keys. Wider gaps part larger units, so that a shorter
%% unit sorts first: two spaces within a name, three between names, four between fields.

FUNCTION {with.field} { swap$ "    " * swap$ * }  % (key text -- key)

FUNCTION {folded.text} { purify$ "l" change.case$ }  % (text -- text)

FUNCTION {set.sort.key} { #1 entry.max$ substring$ 'sort.key$ := }  % (key --)

FUNCTION {without.the}  % (text -- text)
{ duplicate$ #1 #4 substring$ "The " = { #5 global.max$ substring$ } 'skip$ if$ }

FUNCTION {filed.title}  % (-- text)
{ title "" or.else without.the
  duplicate$ #1 #3 substring$ "An " = { #4 global.max$ substring$ } 'skip$ if$
  duplicate$ #1 #2 substring$ "A " = { #3 global.max$ substring$ } 'skip$ if$
}

FUNCTION {filed.names}  % (names -- text)
{ open.names
  ""
    { name.index name.count < }
    { filed.name * "   " * next.name }
  while$
  filed.name duplicate$ "others" = { pop$ "et al" } 'skip$ if$ *
}

% The end of the year, clear of braces and of anything put before it for sorting.
FUNCTION {year.digits}  % (count -- text)
{ year "" or.else purify$ swap$ #-1 swap$ substring$ }
