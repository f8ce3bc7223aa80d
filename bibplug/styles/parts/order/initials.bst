%% Where only initials are printed, only initials decide the order.

FUNCTION {filed.name} { "{vv{ } }{ll{ }}{  f{ }}{  jj{ }}" name.as }  % (-- text)
