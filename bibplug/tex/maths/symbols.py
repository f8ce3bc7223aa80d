"""The commands of maths that we know. Those in a Math node's TeX are all in LaTeX with amsmath and amssymb."""

import unicodedata

from bibplug.tex.symbols import commands, pairs


def _table(table: str) -> dict[str, str]:
    return {f"\\{name}": text for name, text in pairs(table).items()}


ORDINARY = _table(r"""
    alpha α  beta β  gamma γ  delta δ  epsilon ϵ  varepsilon ε  zeta ζ  eta η  theta θ  vartheta ϑ  iota ι  kappa κ
    varkappa ϰ  lambda λ  mu μ  nu ν  xi ξ  pi π  varpi ϖ  rho ρ  varrho ϱ  sigma σ  varsigma ς  tau τ  upsilon υ
    phi ϕ  varphi φ  chi χ  psi ψ  omega ω  Gamma Γ  Delta Δ  Theta Θ  Lambda Λ  Xi Ξ  Pi Π  Sigma Σ  Upsilon Υ  Phi Φ
    Psi Ψ  Omega Ω  aleph ℵ  beth ℶ  hbar ℏ  hslash ℏ  ell ℓ  wp ℘  Re ℜ  Im ℑ  imath ı  jmath ȷ  partial ∂  infty ∞
    nabla ∇  prime ′  emptyset ∅  varnothing ∅  forall ∀  exists ∃  nexists ∄  neg ¬  lnot ¬  top ⊤  bot ⊥  angle ∠
    triangle △  square □  Box □  blacksquare ■  Diamond ◇  lozenge ◊  surd √  flat ♭  natural ♮  sharp ♯  clubsuit ♣
    diamondsuit ♢  heartsuit ♡  spadesuit ♠  bigstar ★  checkmark ✓  mho ℧  backslash \  ldots …
    cdots ⋯  vdots ⋮  ddots ⋱  colon :  vert |  Vert ‖  | ‖  # #  $ $  % %  & &  _ _
    sum ∑  prod ∏  coprod ∐  int ∫  iint ∬  iiint ∭  oint ∮  bigcup ⋃  bigcap ⋂  bigoplus ⨁  bigotimes ⨂  bigvee ⋁
    bigwedge ⋀
""")
OPENERS = _table("{ {  lbrace {  langle ⟨  lfloor ⌊  lceil ⌈  lvert |  lVert ‖")
CLOSERS = _table("} }  rbrace }  rangle ⟩  rfloor ⌋  rceil ⌉  rvert |  rVert ‖")
OPERATORS = _table("""
    pm ±  mp ∓  times ×  div ÷  cdot ⋅  ast ∗  star ⋆  circ ∘  bullet ∙  cap ∩  cup ∪  sqcap ⊓  sqcup ⊔  uplus ⊎
    vee ∨  lor ∨  wedge ∧  land ∧  setminus ∖  oplus ⊕  ominus ⊖  otimes ⊗  oslash ⊘  odot ⊙  dagger †  ddagger ‡
    diamond ⋄  wr ≀  ltimes ⋉  rtimes ⋊  boxtimes ⊠  boxplus ⊞  triangleleft ◁  triangleright ▷  bigcirc ◯
""")
RELATIONS = _table("""
    leq ≤  le ≤  geq ≥  ge ≥  leqslant ⩽  geqslant ⩾  neq ≠  ne ≠  ll ≪  gg ≫  sim ∼  simeq ≃  approx ≈  cong ≅
    equiv ≡  propto ∝  lesssim ≲  gtrsim ≳  lessapprox ⪅  gtrapprox ⪆  asymp ≍  doteq ≐  prec ≺  succ ≻  preceq ⪯
    succeq ⪰  in ∈  notin ∉  ni ∋  subset ⊂  supset ⊃  subseteq ⊆  supseteq ⊇  subsetneq ⊊  sqsubseteq ⊑  perp ⊥
    parallel ∥  mid ∣  nmid ∤  vdash ⊢  dashv ⊣  models ⊨  bowtie ⋈  rightarrow →  to →  leftarrow ←  gets ←
    leftrightarrow ↔  Rightarrow ⇒  Leftarrow ⇐  Leftrightarrow ⇔  longrightarrow ⟶  longleftarrow ⟵
    longleftrightarrow ⟷  Longrightarrow ⟹  Longleftarrow ⟸  Longleftrightarrow ⟺  implies ⟹  iff ⟺  mapsto ↦
    hookrightarrow ↪  hookleftarrow ↩  uparrow ↑  downarrow ↓  updownarrow ↕  Uparrow ⇑  Downarrow ⇓  nearrow ↗
    searrow ↘  rightleftharpoons ⇌  leftrightarrows ⇆  rightleftarrows ⇄  rightsquigarrow ⇝  leadsto ⇝
""")
SYMBOLS = ORDINARY | OPENERS | CLOSERS | OPERATORS | RELATIONS
#: The first command for each character.
COMMAND_FOR = {text: token for token, text in reversed(SYMBOLS.items())} | {"µ": "\\mu", "°": "{}^{\\circ}"}

FUNCTIONS = commands("""
    arccos arcsin arctan cos cosh cot coth csc deg det dim exp gcd hom inf ker lg lim liminf limsup ln log max min
    Pr sec sin sinh sup tan tanh
""")
#: The combining character of each accent.
ACCENTS = _table("""
    grave \u0300  acute \u0301  hat \u0302  widehat \u0302  tilde \u0303  widetilde \u0303  bar \u0304  overline \u0305
    breve \u0306  dot \u0307  ddot \u0308  mathring \u030a  check \u030c  vec \u20d7  overrightarrow \u20d7
    underline \u0332
""")
#: For each command that sets its argument in another alphabet, the one that is written for it.
ALPHABETS = {
    token: f"\\{name}"
    for token, name in _table("""
        mathrm mathrm  mathup mathrm  mathit mathit  mathnormal mathit  mathbf mathbf  mathsf mathsf  mathtt mathtt
        mathbb mathbb  Bbb mathbb  mathds mathbb  mathbbm mathbb  mathcal mathcal  mathscr mathcal  mathfrak mathfrak
        frak mathfrak  boldsymbol boldsymbol  bm boldsymbol  pmb boldsymbol  operatorname mathrm
    """).items()
}
#: The same for the old declarations, which hold to the end of the group.
DECLARATIONS = _table(r"rm \mathrm  it \mathit  sl \mathit  bf \mathbf  sf \mathsf  tt \mathtt  cal \mathcal")
#: What is written for each command of two arguments, and its shape as text.
FRACTIONS = {f"\\{name}": ("\\frac", "", "/", "") for name in ("frac", "dfrac", "tfrac", "cfrac")}
FRACTIONS |= {f"\\{name}": ("\\binom", "C(", ", ", ")") for name in ("binom", "dbinom", "tbinom")}
FRACTIONS |= {f"\\{name}": (f"\\{name}", "", " ", "") for name in ("stackrel", "overset", "underset")}
#: Commands that change only size or spacing.
IGNORED = commands("""
    displaystyle textstyle scriptstyle scriptscriptstyle limits nolimits big Big bigg Bigg bigl Bigl biggl Biggl bigr
    Bigr biggr Biggr bigm Bigm middle mathord mathop mathbin mathrel mathopen mathclose mathpunct mathinner mathstrut
    nonumber
""")
SPACES = frozenset(("\\,", "\\;", "\\:", "\\>", "\\ ", "\\quad", "\\qquad", "~"))
MATRICES = {"matrix": "  ", "smallmatrix": "  ", "array": "  ", "pmatrix": "()", "bmatrix": "[]", "vmatrix": "||"}
MATRICES |= {"Bmatrix": "{}", "Vmatrix": "‖‖", "cases": "{ "}

_UNICODE_NAMES = {
    "\\mathbb": ("DOUBLE-STRUCK", "DOUBLE-STRUCK"),
    "\\mathcal": ("SCRIPT", "SCRIPT"),
    "\\mathfrak": ("FRAKTUR", "BLACK-LETTER"),
}


def in_alphabet(text: str, alphabet: str) -> str:
    """The text in blackboard, script or fraktur letters, where Unicode has them."""
    if alphabet not in _UNICODE_NAMES:
        return text
    return "".join([_letter(character, *_UNICODE_NAMES[alphabet]) for character in text])


def _letter(character: str, name: str, older_name: str) -> str:
    if character.isascii() and character.isalnum():
        letter = unicodedata.name(character).removeprefix("LATIN ").replace("LETTER ", "")
        # The commonest letters were in Unicode before the full alphabets, which leave holes for them.
        for candidate in (f"MATHEMATICAL {name} {letter}", f"{older_name} {letter}"):
            try:
                return unicodedata.lookup(candidate)
            except KeyError:
                continue
    return character
