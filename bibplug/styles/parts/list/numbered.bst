%% Items have no label of their own, so LaTeX numbers them.

FUNCTION {label.argument} { "" }  % (-- text)
