%% An entry is written as blocks, each on a new line and closed by a full stop.

INTEGERS { entry.has.text }

FUNCTION {write.verbatim}  % (text --)
{ entry.has.text { newline$ "\newblock " write$ } { #1 'entry.has.text := } if$
  write$
}

FUNCTION {write.block}  % (text --)
{ duplicate$ empty$ 'pop$ { add.period$ write.verbatim } if$ }
