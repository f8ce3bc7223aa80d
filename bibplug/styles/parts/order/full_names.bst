%% People are filed by surname, then by their given names in full.

FUNCTION {filed.name} { "{vv{ } }{ll{ }}{  ff{ }}{  jj{ }}" name.as }  % (-- text)
