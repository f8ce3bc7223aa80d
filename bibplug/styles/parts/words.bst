%% The words of lists of names. bibplug's "words" setting replaces these lines.

FUNCTION {word.and} { "and" }
FUNCTION {word.et.al} { "et~al." }
FUNCTION {word.no.date} { "n.d." }
FUNCTION {comma.before.and} { "," }
FUNCTION {comma.before.et.al} { "," }
