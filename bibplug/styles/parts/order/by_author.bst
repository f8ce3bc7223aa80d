%% Sort the list by the works' own keys.

FUNCTION {key.by.author} { work.key set.sort.key }

ITERATE {key.by.author}
SORT
