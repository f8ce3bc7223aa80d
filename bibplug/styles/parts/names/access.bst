%% Stepping through the names in an author or editor field.

STRINGS { the.names }
INTEGERS { name.count name.index }

FUNCTION {open.names}  % (names --)
{ duplicate$ 'the.names :=
  num.names$ 'name.count :=
  #1 'name.index :=
}

FUNCTION {next.name} { name.index #1 + 'name.index := }

FUNCTION {name.as}  % (pattern -- text), for the current name
{ the.names swap$ name.index swap$ format.name$ }

FUNCTION {the.surname} { "{vv~}{ll}" name.as }  % (-- text)

FUNCTION {name.is.others} { "{ll}{ ff}{ vv}{ jj}" name.as "others" = }  % (-- flag)

% "Berg", "Berg and Wu" or "Berg et al."
FUNCTION {brief.names}  % (names -- text)
{ open.names
  the.surname
  next.name
  name.count #2 =
    { name.is.others 'word.et.al { word.and " " * the.surname * } if$ }
    { name.count #2 > 'word.et.al { "" } if$ }
  if$
  duplicate$ empty$ 'skip$ { " " swap$ * } if$
  *
}
