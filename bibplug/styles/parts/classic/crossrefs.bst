%% An entry whose crossref is in the list too names it briefly, and cites it.

FUNCTION {with.parent.cited} { " \cite{" * crossref * "}" * }  % (text -- text)

% Italics with the correction that upright text after them needs.
FUNCTION {in.spaced.italics} { "{\em " "\/}" enclosed.in }  % (text -- text)

FUNCTION {or.warn.of.parent}  % (text field.names -- text)
{ swap$ duplicate$ empty$
    { swap$ "need " swap$ * " for " * cite$ * " to crossref " * crossref * warning$ }
    { swap$ pop$ }
  if$
}

% Editors who are also this entry's authors would tell the reader nothing.
FUNCTION {has.other.editors}  % (-- flag)
{ editor empty$ { #0 } { editor author "" or.else = #0 = } if$ }

FUNCTION {parent.journal}  % (-- text)
{ key journal in.spaced.italics or.else "key or journal" or.warn.of.parent
  "In " led.by with.parent.cited
}

FUNCTION {parent.collection}  % (-- text)
{ has.other.editors
    { "In " editor brief.names * }
    { key booktitle in.spaced.italics or.else
      "editor, key, or booktitle" or.warn.of.parent "In " led.by
    }
  if$
  with.parent.cited
}

% The set of volumes that a book belongs to.
FUNCTION {parent.set}  % (-- text)
{ volume empty$
    { "empty volume in " cite$ * "'s crossref of " * crossref * warning$  "In " }
    { "Volume" volume with.number " of " * }
  if$
  has.other.editors
    { editor brief.names }
    { key series in.spaced.italics or.else "editor, key, or series" or.warn.of.parent }
  if$
  * with.parent.cited
}
