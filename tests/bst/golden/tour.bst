% Every command and every built-in, used soundly. The faults in its log are the database's.
ENTRY { author title publisher month year } { place } { label }
INTEGERS { count index widest }
STRINGS { rest }
MACRO {mar} {"March"}

FUNCTION {line} { write$ newline$ }
FUNCTION {or.nothing} { duplicate$ missing$ { pop$ "" } 'skip$ if$ }
FUNCTION {show} { swap$ ": " * swap$ * line }

FUNCTION {names}
{ #1 'index :=
  { index author num.names$ #1 + < }
  { "name" author index "{vv~}{ll}{, jj}{, f.}" format.name$ show
    "parts" author index "{ff}|{vv}|{ll}|{jj}|{v{}}{l{}}" format.name$ show
    index #1 + 'index :=
  }
  while$
}

FUNCTION {backwards}
{ 'rest :=
  ""
  { rest "" = #1 < }
  { rest #-1 #1 substring$ *  rest #-2 global.max$ substring$ 'rest := }
  while$
}

FUNCTION {describe}
{ newline$
  quote$ cite$ * quote$ * " is " * type$ * " number " * place int.to.str$ * ", " * label * line
  author empty$ { "no author in " cite$ * warning$ } 'names if$
  "sentence" title or.nothing "t" change.case$ add.period$ show
  "capitals" title or.nothing "u" change.case$ show
  "length" title or.nothing text.length$ int.to.str$ show
  "rest" publisher or.nothing " " * month or.nothing * " " * crossref or.nothing * show
  "year" year or.nothing backwards show
}

FUNCTION {book} { describe }
FUNCTION {article} { describe }
FUNCTION {default.type} { describe }

FUNCTION {prepare}
{ author or.nothing #3 text.prefix$ 'label :=
  label title or.nothing * purify$ "l" change.case$ #1 entry.max$ substring$ 'sort.key$ :=
  count #1 + 'count :=
}

FUNCTION {number}
{ count 'place :=
  label place "a" chr.to.int$ + #1 - int.to.chr$ * 'label :=
  label width$ widest > { label width$ 'widest := } 'skip$ if$
  count #1 - 'count :=
}

FUNCTION {begin} { preamble$ line  "widest" widest int.to.str$ show  widest top$  "one" #2 stack$ }

READ
ITERATE {prepare}
SORT
REVERSE {number}
EXECUTE {begin}
ITERATE {call.type$}
