% A style with a fault of each kind, and what BibTeX does after it.
SORT

ENTRY { title author title } { n } { label }

ENTRY { year } {} {}

INTEGERS { i 2j }

STRINGS { s t, u }

MACRO {mar} {March}

MACRO {mar} {"March"}

FUNCTION {literals} { #x #1x "open
  'nothing "a"b literals "kept" write$ newline$ }

FUNCTION {literals} { skip$ }

FUNCTION {types}
{ title #1 + int.to.str$ write$
  author "t" change.case$ write$
  #1 's :=  "a" 'i :=  "a" 'title :=
  "a" { skip$ } { skip$ } if$
  { skip$ } { skip$ } = pop$
  newline$
}

FUNCTION {stack} { pop$ swap$ duplicate$ stack$ #1 "left" title 'types }
FUNCTION {book} { types }
FUNCTION {article} { "}{" "u" change.case$ write$ newline$ }

READ

MACRO {apr} {"April"}

EXECUTE {literals}
EXECUTE {stack}
EXECUTE {s}

ITERATE {missing}

ITERATE {call.type$}
READ

FUNCTION {unfinished} { {
