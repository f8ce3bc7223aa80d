%% Names as "R. L. Jones".

FUNCTION {printed.name} { "{f.~}{vv~}{ll}{, jj}" name.as }  % (-- text)
