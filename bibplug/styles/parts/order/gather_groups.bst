%% Bring the members of each label.group together, in the order that they have now.

INTEGERS { positions.given }

% All of one length, so that they sort as numbers do.
FUNCTION {position.key} { list.position #100000000 + int.to.str$ }  % (-- key)

FUNCTION {key.by.group}
{ positions.given #1 + 'positions.given :=
  positions.given 'list.position :=
  label.group position.key with.field set.sort.key
}

ITERATE {key.by.group}
SORT
