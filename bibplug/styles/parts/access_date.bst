%% "May 4, 2023" for a urldate of 2023-05-04. Any other form is printed as it is.

FUNCTION {access.day}  % (-- text)
{ urldate #9 #1 substring$ "0" = { urldate #10 #1 } { urldate #9 #2 } if$ substring$ }

% A work with a DOI is archived, and needs no such date.
FUNCTION {access.date}  % (-- text)
{ urldate empty$ doi is.given +
    { "" }
    { urldate #6 #2 substring$ month.name
      duplicate$ is.given urldate #5 #1 substring$ "-" = + #2 =
        { access.day "" "," enclosed.in "~" joined.by urldate #1 #4 substring$ with.space }
        { pop$ urldate }
      if$
    }
  if$
}
