%% A list with labels such as [BW02a].

STRINGS { widest.label }
INTEGERS { widest.width }

FUNCTION {whole.label} { label.text label.letter * }  % (-- text)

FUNCTION {measure.label}
{ whole.label width$ widest.width >
    { whole.label duplicate$ 'widest.label := width$ 'widest.width := }
    'skip$
  if$
}

REVERSE {measure.label}

FUNCTION {label.argument} { "[" whole.label * "]" * }  % (-- text)
