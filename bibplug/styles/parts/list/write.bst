%% Write the .bbl file.

FUNCTION {write.line} { write$ newline$ }  % (text --)

FUNCTION {open.list}
{ write.label.macros
  preamble$ empty$ 'skip$ { preamble$ write.line } if$
  "\begin{thebibliography}{" widest.label * "}" * write.line
}

FUNCTION {write.item}
{ newline$
  "\bibitem" label.argument * "{" * cite$ * "}" * write.line
  #0 'entry.has.text :=
  call.type$
  newline$
}

FUNCTION {close.list} { newline$ "\end{thebibliography}" write.line }

EXECUTE {open.list}
ITERATE {write.item}
EXECUTE {close.list}
