%% The classic order of works: by who made them, then year, then title.

FUNCTION {warn.of.no.name}
{ "to sort, need "
  type$ "proceedings" = { "editor" } { "author" } if$ *
  is.whole.book { ", editor," * } 'skip$ if$
  type$ "proceedings" = type$ "manual" = + { ", organization," * } 'skip$ if$
  " or key" * warn.of
  #1 'called.nameless :=
}

FUNCTION {filed.under}  % (-- text)
{ credited.people duplicate$ empty$
    { pop$
      credited.body empty$
        { key empty$ { warn.of.no.name "" } { key } if$ }
        { credited.body without.the }
      if$
    }
    'filed.names
  if$
}

FUNCTION {work.key}  % (-- key)
{ filed.under year "" or.else with.field filed.title with.field folded.text }
