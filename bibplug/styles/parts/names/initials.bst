%% Names as "R. L. Jones".

FUNCTION {printed.name} { "{f.~}{vv~}{ll}{, jj}" name.as }              % (-- text)
FUNCTION {filed.name} { "{vv{ } }{ll{ }}{  f{ }}{  jj{ }}" name.as }  % (-- text)
