%% Find the widest number in a list that LaTeX numbers.

STRINGS { widest.label }
INTEGERS { entry.count }

% All digits are equally wide, so the first of the widest numbers is 1, 10, 100 ...
FUNCTION {count.entry}
{ entry.count #1 + 'entry.count :=
  entry.count #1 = entry.count int.to.str$ widest.label "0" * = +
    { entry.count int.to.str$ 'widest.label := }
    'skip$
  if$
}

ITERATE {count.entry}

FUNCTION {write.label.macros} { skip$ }
