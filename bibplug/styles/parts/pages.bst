%% The pages field.

STRINGS { page.text page.character }
INTEGERS { page.cursor several.pages }

FUNCTION {at.hyphen} { page.text page.cursor #1 substring$ "-" = }  % (-- flag)
FUNCTION {advance.cursor} { page.cursor #1 + 'page.cursor := }

% With the cursor just past a hyphen: doubles it if it stands alone.
FUNCTION {complete.dash}
{ at.hyphen
    { 'at.hyphen 'advance.cursor while$ }
    { page.text #1 page.cursor #1 - substring$
      page.text page.cursor #1 - global.max$ substring$ * 'page.text :=
      advance.cursor
    }
  if$
}

% "3-7" becomes "3--7". Also sets several.pages, for "3-7", "3,7" and "3+".
FUNCTION {page.range}  % (-- text)
{ pages "" or.else 'page.text :=
  #0 'several.pages :=
  #1 'page.cursor :=
    { page.text page.cursor #1 substring$ 'page.character :=
      page.character "" = #0 =
    }
    { advance.cursor
      page.character "-" =
        { complete.dash #1 }
        { page.character "," = page.character "+" = + }
      if$
      several.pages + 'several.pages :=
    }
  while$
  page.text
}
