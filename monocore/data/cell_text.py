"""What a cell's text looks like: missing, a number, a date, or words."""

import re

Cell = str | float  # spreadsheets hand over their numbers as numbers

_MISSING = {
    *"na n/a n.a. nan nat null none nil missing - – — -- ? . .. ... #n/a #na".split(),
    *("#div/0!", "#value!", "#num!", "#ref!", "#null!", "\\n", "<na>", ""),
}
_CURRENCY = (
    r"(?:[A-Z]{0,2}[$€£¥₹₽₩₪₺¢]|USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|INR|CNY|kr\.?|zł|Kč)"
)
NUMBER = re.compile(
    rf"""(?P<open>\()?(?P<sign>[-+])?\s?{_CURRENCY}?\s?(?P<inner>[-+(])?
    (?P<digits>[0-9]+(?:[.,][0-9]+|[ '][0-9]{{3}}(?![0-9]))*[.]?|[.,][0-9]+)
    (?P<exponent>[eE][-+]?[0-9]+)?
    \s?(?P<percent>%)?\s?{_CURRENCY}?(?P<close>[-)])?""",
    re.VERBOSE,
)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_CLOCK = r"\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?"
CLOCK = re.compile(_CLOCK, re.IGNORECASE)
DATE = re.compile(
    rf"""(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\ )?
    (?:\d{{1,4}}([-/.])\ ?\d{{1,2}}\1\ ?\d{{1,4}} | \d{{4}}[-/]\d\d | \d\d?/\d{{4}}
      | \d{{4}}[-\ ]?Q[1-4] | \d{{4}}[-\ /]{_MONTH}[-\ /]\d\d?
      | (?:\d\d?(?:st|nd|rd|th|\.)?[-\ /]?)?{_MONTH}[-\ /,]*(?:\d\d?(?:st|nd|rd|th)?,?\ )?\d{{2,4}})
    (?:(?:T|,?\ ){_CLOCK.replace(" ", "[ ]")}(?:\ ?(?:Z|UTC|GMT|[-+]\d\d(?::?\d\d)?))?)?""",
    re.VERBOSE | re.IGNORECASE,
)
_PLAIN = str.maketrans(
    "−–\u00a0\u202f\u2009’０１２３４５６７８９．，",
    "--   '0123456789.,",
    "\ufeff\u200b\u200e\u200f",
)


def clean(text: str) -> str:
    """Without padding, typographic signs, or the marks that force a spreadsheet cell to be text."""
    if not text.isascii():
        text = text.translate(_PLAIN)
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and clean(cell).lower() in _MISSING


def is_value(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    text = clean(cell)
    return len(text) < 80 and any(kind.fullmatch(text) for kind in (NUMBER, DATE, CLOCK))
