"""Runs of letters: which are functions, which are products of symbols, and which are mistakes."""

import difflib
import re
import unicodedata
from itertools import groupby

from monocore.errors import MonocoreError
from monocore.formula.functions import FUNCTIONS

_LOWER_GREEK = "αβγδεζηθικλμνξπρστυφχψω"
GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in _LOWER_GREEK
}
GREEK |= {name.title(): letter.upper() for name, letter in GREEK.items() if letter in "γδθλξσφψω"}
GREEK_NAMES = {letter: name for name, letter in GREEK.items()}
_VARIANTS = {"varepsilon": "epsilon", "varphi": "phi", "vartheta": "theta", "lamda": "lambda"}

_TRIGONOMETRIC = ("sin", "cos", "tan", "cot", "sec", "csc")
INVERTIBLE = (*_TRIGONOMETRIC, *(name + "h" for name in _TRIGONOMETRIC))
_COMPOSED = (
    "log log2 log10 log1p expm1 exp2 min max mod fmod pow root if piecewise clip hypot sinc "
    "frac factorial atan2 square"
).split()
FUNCTION_NAMES = (
    {name: name for name in (*FUNCTIONS, *_COMPOSED)}
    | {prefix + name: "a" + name for name in INVERTIBLE for prefix in ("a", "arc")}
    | {"ar" + name: "a" + name for name in INVERTIBLE if name.endswith("h")}
    | {"sgn": "sign", "signum": "sign", "ceiling": "ceil", "fabs": "abs", "absolute": "abs"}
    | {"minimum": "min", "maximum": "max", "power": "pow", "where": "if", "nroot": "root"}
    | {"step": "heaviside", "unitstep": "heaviside", "cosec": "csc", "lg": "log10", "tg": "tan"}
    | {"arctan2": "atan2", "fractionalpart": "frac", "clamp": "clip", "rint": "round"}
    | {"int": "trunc"}
)
KEYWORDS = ("and", "or", "not", "else", "otherwise", "for", "true", "false")
_SPELLED_OUT = {"sine": "sin", "cosine": "cos", "tangent": "tan", "in": "ln", "sqr": "sqrt"}
_INFINITE = ("inf", "infinity", "infty", "oo")

# Inside a longer word only unmistakable names count: "nu" is more likely n times u.
_EMBEDDED = sorted(
    [name for name in FUNCTION_NAMES if name.isalpha() and (len(name) > 2 or name == "ln")]
    + [name for name in GREEK if len(name) > 3 and name.islower()]
    + ["pi"],
    key=len,
    reverse=True,
)
_PART = re.compile("|".join(name for name in _EMBEDDED if name != "int") + "|.", re.IGNORECASE)


class NotFiniteError(MonocoreError):
    pass


def symbol_name(word: str) -> str | None:
    """The standard spelling, if the word is one letter, Latin or Greek."""
    word = _VARIANTS.get(word, GREEK_NAMES.get(word, word))
    if word in GREEK or (len(word) == 1 and word.isascii() and word.isalpha()):
        return word
    return word.lower() if word.lower() in GREEK else None


def parameter_name(text: str) -> str:
    """One spelling for α, alpha and \\alpha, and one for a1, a₁, a_1 and a_{1}."""
    plain = re.sub(r"[\\{}\s]", "", unicodedata.normalize("NFKC", text))
    match = re.fullmatch(r"([^\W\d_]+)(?:_(\w+)|(\d+))?", plain)
    if not match or not (letter := symbol_name(match[1])):
        return text
    subscript = match[2] or match[3]
    return f"{letter}_{GREEK_NAMES.get(subscript, subscript)}" if subscript else letter


def display_name(name: str) -> str:
    letter, _, subscript = name.partition("_")
    if subscript.isdigit():
        return GREEK.get(letter, letter) + "".join(chr(0x2080 + int(digit)) for digit in subscript)
    return "_".join(GREEK.get(part, part) for part in name.split("_"))


def split_word(word: str, column: int, following: str) -> list[str]:
    """The names in a run of letters. `following` is the text after it."""
    if word.lower() in _INFINITE:
        raise NotFiniteError(f"Infinity at column {column} is not a number. Use a finite one.")
    if word.lower() in FUNCTION_NAMES or word.lower() in KEYWORDS or symbol_name(word):
        return [word]
    parts = _PART.findall(word)
    for part in parts:
        if len(part) == 1 and not symbol_name(part):
            place = column + word.index(part)
            raise MonocoreError(f'Unexpected character "{part}" at column {place}. Remove it.')
    if _is_mistake(word, parts, following):
        raise unknown_name(word, column, called=following.lstrip().startswith("("))
    return parts


def _is_mistake(word: str, parts: list[str], following: str) -> bool:
    loose = [part for part in parts if len(part) == 1 and part.isascii() and part not in "txeTX"]
    calls = [i for i, part in enumerate(parts) if part.lower() in FUNCTION_NAMES]
    calls = [i for i in calls if parts[i].lower() != "gamma"]
    ends_in_call = bool(calls) and calls[-1] == len(parts) - 1
    only_letters = word.isascii() and len(parts) == len(word)
    resembles = bool(_suggestion(word, 0.74))
    if ends_in_call:  # "a t sin(t)" without spaces, or "arcos(t)"
        return len(loose) > 2 or (len(loose) == 2 and resembles)
    bracket = bool(re.match(r"\s*(\\left\s*)?[(\[]", following))
    if calls:  # "sinwt", or "sinn(t)"
        lacks_argument = parts[-1] not in "txTX" and bool(re.match(r"\s*[\w^]", following))
        return len(loose) > 2 or (bracket and parts[-1] not in "txTX") or lacks_argument
    if bracket:  # "kt(1 - t)", or "sn(t)"
        has_variable = parts[-1] in "txTX"
        return len(loose) > 1 or (only_letters and (not has_variable or len(word) > 2))
    return (
        len(loose) > 3
        or (only_letters and len(word) > 3)
        or (len(word) > 2 and resembles and len(loose) > 1)
    )


def _suggestion(word: str, cutoff: float) -> str | None:
    known = [*FUNCTION_NAMES, *GREEK]
    lower = word.lower()
    if lower in _SPELLED_OUT:
        return _SPELLED_OUT[lower]
    # A doubled, undoubled or swapped letter is likelier than the nearest name by edits.
    slips = [name for name in known if _undoubled(name) == _undoubled(lower)]
    slips += [name for name in known if sorted(name) == sorted(lower) and len(name) > 2]
    return next(iter(slips or difflib.get_close_matches(lower, known, 1, cutoff)), None)


def _undoubled(word: str) -> str:
    return "".join(letter for letter, _ in groupby(word))


def unknown_name(word: str, column: int, *, called: bool) -> MonocoreError:
    suggestion = _suggestion(word, 0.6)
    remedy = f"Did you mean {suggestion}? " if suggestion else ""
    return MonocoreError(
        f'Unknown {"function" if called else "name"} "{word[:30]}" at column {column}. {remedy}'
        "For a product of letters, put spaces or * between them."
    )
