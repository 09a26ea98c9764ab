"""How names, numbers and strings are written in SMT-LIB and passed to the library."""
import re
from decimal import Decimal
from fractions import Fraction

_RESERVED = frozenset("! _ as BINARY DECIMAL exists forall HEXADECIMAL lambda let match NUMERAL par STRING assert echo "
                      "exit pop push reset".split())
LAST_CHARACTER = 0x2FFFF


def checked_name(name: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"a name is a str, not {type(name).__name__}")
    if "|" in name:
        raise ValueError("a name cannot contain a bar")
    return name


def symbol(name: str) -> str:
    is_simple = re.fullmatch(r"[A-Za-z_][A-Za-z0-9_.!]*", name) and name not in _RESERVED
    return name if is_simple else f"|{name}|"


def unquoted(text: str) -> str:
    return text[1:-1] if re.fullmatch(r"\|[^|]*\|", text) else text


def encoded(text: str) -> bytes:
    """Bytes of an input that are not UTF-8 have come out as surrogates, and go back as they were."""
    return text.encode(errors="surrogateescape")


# `str` and `int` refuse numbers of more than 4,300 digits, which `Decimal` takes.

def digits(number: int) -> str:
    return format(Decimal(number), "f")


def fraction(text: str) -> Fraction:
    """Reads digits, or those of a fraction as in "-3/4"."""
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))


def escaped(text: str) -> str:
    return re.sub(r"[^ -\[\]-~]", lambda found: f"\\u{{{ord(found[0]):x}}}", text)


def unescaped(text: str) -> str:
    return re.sub(r"\\u\{([0-9a-f]+)\}", lambda found: chr(int(found[1], 16)), text)
