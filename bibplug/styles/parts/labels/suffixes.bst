%% Letter each run of neighbours that share a label.group: a, b, c. Going down
%% the list everyone gets a letter. Going back up, an a that no b follows is removed.

STRINGS { current.group letter.below }
INTEGERS { group.size }

FUNCTION {give.letter}
{ label.group current.group = { group.size #1 + } { #1 } if$ 'group.size :=
  label.group 'current.group :=
  group.size nth.letter 'label.letter :=
}

FUNCTION {remove.lone.letter}
{ label.letter "a" =
    { letter.below "b" = 'skip$ { "" 'label.letter := } if$ }
    'skip$
  if$
  label.letter 'letter.below :=
}

ITERATE {give.letter}
REVERSE {remove.lone.letter}
