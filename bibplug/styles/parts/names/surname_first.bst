%% Names as "Jones, R. L.", or as "R. L. Jones" while initials.lead is 1.

INTEGERS { initials.lead }

% BibTeX keeps the hyphen of "J.-P." only if it may also tie the other initials.
% So ask for plain spaces when there is no hyphen to lose.
FUNCTION {the.initials}  % (-- text)
{ "{f.}" name.as
  duplicate$ "{f{.~}.}" name.as = { pop$ "{f{. }.}" name.as } 'skip$ if$
}

FUNCTION {printed.name}  % (-- text)
{ initials.lead
    { the.initials "{vv }{ll}{ jj}" name.as with.space }
    { "{vv }{ll}" name.as the.initials with.comma "{jj}" name.as with.comma }
  if$
}
