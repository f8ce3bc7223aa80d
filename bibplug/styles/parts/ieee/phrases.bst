%% The phrases of an IEEE reference. An entry with
%% a crossref prints what it inherits instead of citing its parent.

FUNCTION {the.authors}  % (-- text)
{ author "" or.else open.names
  name.count most.names.before.et.al >
    { printed.name "others" list.ending * }
    { author name.list }
  if$
}

FUNCTION {required.authors} { the.authors "author" or.warn }       % (-- text)
FUNCTION {the.editors} { ", Ed." ", Eds." editors.called }         % (-- text)
FUNCTION {required.title} { title sentence.case "title" or.warn }  % (-- text)

% Each of these is (text -- text).
FUNCTION {with.book.title} { title in.italics "title" or.warn with.comma }
FUNCTION {with.version} { "version" the.version with.comma }
FUNCTION {with.edition} { short.edition with.comma with.version }
FUNCTION {with.series} { series "ser.~" led.by with.comma }
FUNCTION {with.numbering} { volume "vol.~" led.by with.comma number "no.~" led.by with.comma }
FUNCTION {with.pages} { short.pages unless.article.number with.comma }
FUNCTION {with.article.number} { article.number "Art.~no.~" led.by with.comma }
FUNCTION {with.date} { month year with.space with.comma }
FUNCTION {with.required.date} { month year "year" or.warn with.space with.comma }
FUNCTION {with.source} { howpublished with.comma organization with.comma address with.comma }

FUNCTION {in.booktitle} { booktitle in.italics "booktitle" or.warn "in " led.by }  % (-- text)

% "ch. 2, pp. 3--7". The type field can name some other division.
FUNCTION {the.passage}  % (-- text)
{ chapter type "ch." or.else "l" change.case$ "~" * led.by with.pages }

% "Title. Address: Publisher, May 2002"
FUNCTION {with.imprint}  % (text publisher -- text)
{ duplicate$ empty$
    { pop$ address with.comma }
    { address swap$ ": " joined.by with.sentence }
  if$
  with.required.date
}

FUNCTION {with.required.imprint} { publisher "publisher" or.warn with.imprint }  % (text -- text)

FUNCTION {with.meeting}  % (text -- text)
{ publisher empty$ { organization } { organization with.comma publisher } if$ with.imprint }

FUNCTION {write.access.date} { access.date "Accessed: " led.by write.block }

FUNCTION {write.entry}  % (text --)
{ with.article.number note with.comma write.block write.access.date }

% The comma or stop after a title goes inside its quotation marks, unless it has its own.
FUNCTION {quoted.before}  % (title rest -- text)
{ duplicate$ empty$
    { pop$ add.period$ "``" "''" enclosed.in }
    { swap$ duplicate$ duplicate$ add.period$ = { "''" } { ",''" } if$
      "``" swap$ enclosed.in swap$ add.period$ with.space
    }
  if$
}

FUNCTION {write.quoted.entry}  % (authors title rest --)
{ with.article.number note with.comma quoted.before
  duplicate$ empty$ { pop$ write.block } { with.comma write.verbatim } if$
  write.access.date
}
