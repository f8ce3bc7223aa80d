%% How an entry is cited: "Berg and Wu" and "2002".

FUNCTION {cited.people} { author editor or.else }  % (-- names)

FUNCTION {cited.name}  % (-- text)
{ cited.people empty$
    { organization key or.else title or.else cite$ purify$ or.else }
    { cited.people brief.names }
  if$
}

% "Berg, Wu, and Jones", for citations that ask for everyone.
FUNCTION {every.cited.name}  % (-- text)
{ cited.people "" or.else open.names
  name.count #3 < name.count most.names > +
    'cited.name
    { the.surname
        { next.name  name.index name.count < }
        { ", " * the.surname * }
      while$
      name.is.others
        { comma.before.et.al * " " * word.et.al * }
        { comma.before.and * " " * word.and * " " * the.surname * }
      if$
    }
  if$
}

FUNCTION {is.four.digits}  % (text -- flag)
{ duplicate$ #1 #1 substring$ is.digit swap$ #4 #1 substring$ is.digit + #2 = }

% natbib cannot take apart a year that has braces or brackets in it.
FUNCTION {simplified.year}  % (-- text)
{ year #1 #4 substring$
  duplicate$ is.four.digits 'skip$ { pop$ #4 year.digits } if$
  duplicate$ is.four.digits 'skip$ { pop$ year purify$ } if$
}

FUNCTION {cited.year}  % (-- text)
{ year word.no.date or.else
  duplicate$ duplicate$ purify$ = year word.no.date or.else word.no.date = +
    'skip$
    { pop$ simplified.year word.no.date or.else }
  if$
}
