"""TOML and JSON text as plain tables, with every number still exact.

A slip that would otherwise change a value unnoticed is refused here, by its line.
"""

import json
import re
import tomllib

from exact import limits
from exact.arithmetic.rationals import plain_characters
from exact.errors import InputError, LimitError, Located, quoted
from exact.language.typed_lists import refuse_decimal_commas

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^\\]|\\[\s\S])*?"{3,5}|\'\'\'[\s\S]*?\'{3,5}|"(?:[^"\\\n]|\\.)*+"|\'[^\'\n]*\'|#.*'
)
# tomllib needs memory in the square of a key's parts.
_LONG_DOTTED_KEY = re.compile(r'\.(?:[ \t]*[\w"-]++[ \t]*\.){2}')
_JSON_START = re.compile(r"(?:\s+|(?://|#).*|/\*[\s\S]*?\*/)*+[\[\s]*\{")
_TRAILING_COMMA = "it allows no comma before a closing bracket"
_NO_COMMENTS = "JSON allows no comments; TOML has them, after #"
_SLIPS = (
    (r"^\s*```", "this is a Markdown code fence; remove it and the closing one"),
    (r"[“”„‘’«»]", 'it has curly quotes; use straight ones (")'),
    (r"^[^\[]*[=:]\s*[+-]?\d+,\d", "it has a decimal comma; use a point, as in 0.5"),
    (r"\d\s*;", "it has a semicolon; separate the entries by commas, and write decimals as 0.5"),
    (r"\d\s*[/%]|[=:,\[]\s*\.\d", 'a fraction or percentage needs quotes, as in "4/5"; .5 is 0.5'),
    (r"[^\x00-\x7f]", "it has a character outside ASCII that is not in quotes; retype it"),
    (r"=\s*[A-Za-z(]|=.*\d\s*[*^]", 'text and formulas need quotes, as in "1/(n+1)"'),
    (r"^\s*//|/\*", _NO_COMMENTS),
)


def looks_like_json(text: str, name: str = "") -> bool:
    """The content decides. The file's name counts only where that is not TOML either."""
    is_named = name.lower().endswith(".json") and not re.search(r"(?m)^[ \t\w\"'.-]+=", text)
    return is_named or _JSON_START.match(text) is not None


def parse_document(text: str, *, is_json: bool, guessed_encoding: bool = False) -> object:
    if not text.strip():
        raise InputError("it is empty; `seqalloc example` lists instances to start from")
    if guessed_encoding:
        _refuse_guessed_text(text)
    text = _plain_outside_strings(text)
    bare = _STRING_OR_COMMENT.sub(_blank, text)
    limits.KEYS.enforce(bare.count(":" if is_json else "="), "give fewer parameters or targets")
    if not is_json and (dotted := _LONG_DOTTED_KEY.search(bare)):
        line = bare.count("\n", 0, dotted.start()) + 1
        raise LimitError(
            f"line {line}: more than three parts are joined by dots, which is past the limit; "
            "a key here has at most two parts, and a number at most one point"
        )
    try:
        if is_json:
            document = json.loads(
                text,
                parse_float=str,
                parse_int=_integer,
                parse_constant=str,
                object_pairs_hook=_table,
            )
        else:
            document = tomllib.loads(text, parse_float=lambda number: number.replace("_", ""))
    except json.JSONDecodeError as error:
        before = text[: error.pos].rstrip()
        if before.endswith(",") and text[error.pos : error.pos + 1] in ("]", "}"):
            error.lineno, error.msg = before.count("\n") + 1, _TRAILING_COMMA
        raise _syntax_error(text, bare, error.lineno, f"not valid JSON: {error.msg}") from None
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"at line (\d+)", str(error))
        line = int(place[1]) if place else text.rstrip().count("\n") + 1
        problem = re.sub(r" \(at .*\)", "", str(error))
        if re.match("Cannot (overwrite|declare)|Duplicate", problem):
            problem = "a key or table is given twice; keep one"
        raise _syntax_error(text, bare, line, f"not valid TOML: {problem}") from None
    except RecursionError:
        raise LimitError("its brackets are nested past the limit; lists here are flat") from None
    except InputError:
        raise
    except ValueError:
        raise LimitError(
            "a bare TOML integer has a limit of 4,300 digits; put the number in quotes"
        ) from None
    _refuse_decimal_commas(bare)
    return document


def _integer(text: str) -> int | str:
    return int(text) if len(text) < 100 else text


def _table(pairs: list[tuple[str, object]]) -> dict[str, object]:
    table = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} is given twice; keep one")
        table[key] = value
    return table


def _blank(match: re.Match[str]) -> str:
    return ("" if match[0].startswith("#") else '""') + "\n" * match[0].count("\n")


def _plain_outside_strings(text: str) -> str:
    """No-break spaces and typographic minus signs, as pasted from a page, made plain."""
    if text.isascii():
        return text
    parts = re.split(f"({_STRING_OR_COMMENT.pattern})", text)
    return "".join(part if at % 2 else plain_characters(part) for at, part in enumerate(parts))


def _refuse_guessed_text(text: str) -> None:
    """An unknown code page does no harm in comments, but would garble a name."""
    uncommented = _STRING_OR_COMMENT.sub(lambda m: "" if m[0].startswith("#") else m[0], text)
    for number, line in enumerate(uncommented.split("\n"), 1):
        if not line.isascii():
            raise InputError(
                f"line {number}, {quoted(line.strip())}: the encoding is not UTF-8 but a legacy "
                "code page, and the file does not say which; save it as UTF-8"
            )


def _syntax_error(text: str, bare: str, line: int, problem: str) -> InputError:
    typed, stripped = (source.split("\n")[line - 1 : line] or [""] for source in (text, bare))
    slip = next((cause for sign, cause in _SLIPS if re.search(sign, stripped[0][:2000])), None)
    if "JSON" in problem and typed[0].lstrip().startswith(("#", "/*", "//")):
        slip = _NO_COMMENTS
    cause = f"{problem.partition(':')[0]}: {slip}" if slip and "twice" not in problem else problem
    return InputError(f"line {line}, {quoted(typed[0].strip())}: {cause}")


def _refuse_decimal_commas(bare: str) -> None:
    for match in re.finditer(r"\[([^\[\]{}]*)\]", bare):
        try:
            refuse_decimal_commas(match[1])
        except InputError:
            line = bare.count("\n", 0, match.start()) + 1
            with Located(f"line {line}"):
                raise
