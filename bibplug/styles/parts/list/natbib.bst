%% Items are labelled for natbib: [{Berg et al.}(2002a){Berg, Wu, and Jones}].
%% The braces hide any brackets or parentheses in a name.

FUNCTION {label.argument}  % (-- text)
{ "[{" cited.name * "}(" * cited.year with.letter * "){" * every.cited.name * "}]" * }
