%% Names as "Richard L. Jones".

FUNCTION {printed.name} { "{ff~}{vv~}{ll}{, jj}" name.as }  % (-- text)
