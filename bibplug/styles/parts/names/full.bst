%% Names as "Richard L. Jones".

FUNCTION {printed.name} { "{ff~}{vv~}{ll}{, jj}" name.as }               % (-- text)
FUNCTION {filed.name} { "{vv{ } }{ll{ }}{  ff{ }}{  jj{ }}" name.as }  % (-- text)
