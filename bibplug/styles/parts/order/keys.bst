%% The makings of sort keys. Wider gaps part larger units, so that a shorter
%% unit sorts first: two spaces within a name, three between names, four between fields.

FUNCTION {with.field} { swap$ "    " * swap$ * }  % (key text -- key)

FUNCTION {folded.text} { purify$ "l" change.case$ }  % (text -- text)

FUNCTION {set.sort.key} { #1 entry.max$ substring$ 'sort.key$ := }  % (key --)

FUNCTION {without.the}  % (text -- text)
{ duplicate$ #1 #4 substring$ "The " = { #5 global.max$ substring$ } 'skip$ if$ }

% The end of the year, clear of braces and of anything put before it for sorting.
FUNCTION {year.digits}  % (count -- text)
{ year "" or.else purify$ swap$ #-1 swap$ substring$ }
