%% Return to the order from before the groups were gathered.

FUNCTION {key.by.position} { position.key set.sort.key }

ITERATE {key.by.position}
SORT
