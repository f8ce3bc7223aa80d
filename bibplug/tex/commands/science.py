"""Numbers and units as siunitx prints them, and chemical formulas as mhchem does, in their simple uses."""

import re

from bibplug.tex.commands.table import Table
from bibplug.tex.machine import Machine
from bibplug.tex.symbols import pairs
from bibplug.tex.tokens import source_of, spell, tokenize

PACKAGES = Table()

_PREFIXES = pairs("""
    yocto y  zepto z  atto a  femto f  pico p  nano n  micro µ  milli m  centi c  deci d  deca da  hecto h  kilo k
    mega M  giga G  tera T  peta P  exa E  zetta Z  yotta Y  kibi Ki  mebi Mi  gibi Gi
""")
_UNITS = pairs(r"""
    metre m  meter m  second s  gram g  kilogram kg  ampere A  kelvin K  mole mol  candela cd  becquerel Bq  coulomb C
    degreeCelsius °C  celsius °C  farad F  gray Gy  hertz Hz  henry H  joule J  katal kat  lumen lm  lux lx  newton N
    ohm Ω  pascal Pa  radian rad  siemens S  sievert Sv  steradian sr  tesla T  volt V  watt W  weber Wb  day d
    degree °  arcminute ′  arcsecond ″  hectare ha  hour h  litre L  liter L  minute min  tonne t  dalton Da  bel B
    decibel dB  electronvolt eV  astronomicalunit au  angstrom Å  bar bar  barn b  percent \%  byte B  bit bit
    parsec pc  year yr  km km  m m  cm cm  mm mm  um µm  nm nm  kg kg  g g  mg mg  s s  ms ms  us µs  ns ns  ps ps
    fs fs  Hz Hz  kHz kHz  MHz MHz  GHz GHz  THz THz  eV eV  meV meV  keV keV  MeV MeV  GeV GeV  TeV TeV  V V  mV mV
    kV kV  W W  mW mW  kW kW  MW MW  GW GW  J J  kJ kJ  A A  mA mA  K K  N N  Pa Pa  kPa kPa  MPa MPa  GPa GPa
    L L  l l  mL mL  ml ml  mol mol  dB dB
""")
_POWERS_BEFORE = {"square": "2", "cubic": "3"}
_POWERS_AFTER = {"squared": "2", "cubed": "3"}
_EXPONENT = r"([\d.]?)[eEdD]\+?(-?\d+)"


def _push_formula(machine: Machine, tex: str) -> None:
    machine.push(tokenize(rf"\ensuremath{{\mathrm{{{tex}}}}}"))


def _number(machine: Machine) -> str:
    number = source_of(machine.argument()).replace("+-", r"\pm ")
    return re.sub(_EXPONENT, _power_of_ten, number)


def _power_of_ten(match: re.Match[str]) -> str:
    last_digit, exponent = match.groups()
    power = f"10^{{{exponent}}}"
    return rf"{last_digit}\times {power}" if last_digit else power


def _unit(machine: Machine) -> str:
    r"""``\kilo\metre\per\second`` is km s⁻¹, and ``km.s^{-1}`` is too."""
    tokens = machine.argument()
    units: list[list[str]] = []
    prefix = sign = power = ""
    for token in tokens:
        name = token[1:] if token[0] == "\\" else ""
        if name in _PREFIXES:
            prefix = _PREFIXES[name]
        elif name == "per":
            sign = "-"
        elif name in _POWERS_BEFORE:
            power = _POWERS_BEFORE[name]
        elif name in _POWERS_AFTER and units:
            units[-1][2] = _POWERS_AFTER[name]
        elif name in _UNITS:
            units.append([prefix + _UNITS[name], sign, power])
            prefix = sign = power = ""
        elif token.strip():
            return "".join(map(_literal_unit, tokens))
    return r"\,".join(_raised(*unit) for unit in units)


def _raised(unit: str, sign: str, power: str) -> str:
    if not (sign or power):
        return unit
    return f"{unit}^{{{sign}{power or 1}}}"


def _literal_unit(token: str) -> str:
    if token[0] != "\\":
        return spell(token).replace(".", r"\,")
    return _PREFIXES.get(token[1:]) or _UNITS.get(token[1:]) or {"\\per": "/"}.get(token, f"{token} ")


def _with_unit(number: str, unit: str) -> str:
    if unit in ("°", "′", "″"):
        return number + unit
    return rf"{number}\,{unit}"


@PACKAGES.command("num")
def _num(machine: Machine) -> None:
    machine.optional()
    _push_formula(machine, _number(machine))


@PACKAGES.command("si unit")
def _si(machine: Machine) -> None:
    machine.optional()
    _push_formula(machine, _unit(machine))


@PACKAGES.command("SI qty")
def _quantity(machine: Machine) -> None:
    machine.optional()
    _push_formula(machine, _with_unit(_number(machine), _unit(machine)))


# A charge ends a species, and a count follows an element or a bracket.
_CHEMISTRY = r"""(?x)
        (?P<command>\\[a-zA-Z]+\ ?|\$[^$]*\$|[_^]\{[^{}]*\})
      | (?P<arrow><=>|<->|->|<-)
      | \^(?P<raised>\d*[+-]|\d+)
      | (?<=[A-Za-z)\]}\d])(?P<charge>[+-])(?=$|[\s),/])
      | (?:_|(?<=[A-Za-z)\]]))(?P<count>\d+(?:\.\d+(?![\d]*H2O))?)
      | (?P<dot>\*|\.(?=\d*[A-Z]))
      | (?P<other>[\ -])"""
_ARROWS = {"<=>": "⇌", "<->": "↔", "->": "→", "<-": "←"}


def _chemical_part(match: re.Match[str]) -> str:
    text = match[match.lastgroup or 0]
    match match.lastgroup:
        case "arrow":
            return _ARROWS[text]
        case "raised" | "charge":
            return f"{{}}^{{{text}}}"
        case "count":
            return f"_{{{text}}}"
        case "dot":
            return r"\text{·}"
        case "other":
            return rf"\text{{{text}}}"
    return text.strip("$")


@PACKAGES.command("ce ch")
def _chemical_formula(machine: Machine) -> None:
    _push_formula(machine, re.sub(_CHEMISTRY, _chemical_part, source_of(machine.argument())))
