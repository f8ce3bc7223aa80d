%% Sort by label, and equal labels by the works' own keys.

FUNCTION {key.by.label} { label.group work.key with.field set.sort.key }

ITERATE {key.by.label}
SORT
