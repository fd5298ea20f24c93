"""The advice in errors and notes, which is written with the command's flags.

Before an error is shown, each sentence of its advice that gives flags is run on the start of the
source, and is left out unless it works. In Python, the flags become keywords.
"""

import re
import shlex
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields
from typing import Any

from quasiclique.io.catalogue import FORMATS
from quasiclique.io.job import Refusal
from quasiclique.io.options import COMBINATIONS, Options

_SWITCHES = [each.name for each in fields(Options) if each.default is False]
_NUMBER = r"-?\d[\d.]*(?:e[-+]?\d+)?(?<!\.)"
_QUOTED = r"""(?:'[^']*'|"[^"]*")+"""
# What is a flag's value, and not just the next word of the sentence. One in quotes always is.
_VALUES = {
    "format": "|".join(sorted(FORMATS, key=len, reverse=True)),
    "combine": "|".join(COMBINATIONS),
    "columns": r"[\w@%+=:./-]+,[\w@%+=:./-]*[\w@%+=/-]",
}
_NAMES = "|".join(name.replace("_", "-") for name in (*vars(Options()), "names"))
# The user's own text is in quotes, and is passed over.
_FLAG = re.compile(rf"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|(?<!\S)--({_NAMES})\b""")
# Remedies for whole classes of refusal, by a pattern for the cause.
_BY_CAUSE = {
    r"^it is (cut short|not a whole)|^the [\w ]+ is (damaged|cut short)": (
        "Download or save it again."
    ),
    r"that could be the graph": "Name one after a slash, and choose its two ends with --columns.",
    r"^--|, (so|and) --|no option applies|no columns to choose": "Change or leave out that option.",
}


def _flags_in(text: str) -> Iterator[tuple[int, int, str, Any]]:
    """Each flag's start and end, its keyword, and its value or None."""
    at = 0
    while found := _FLAG.search(text, at):
        at = found.end()
        if not found[1]:
            continue
        name = found[1].replace("-", "_")
        pattern = rf"[ =]({_QUOTED})|=(\w+)| ({_VALUES.get(name, _NUMBER)})(?![\w-])"
        value: Any = True if name in _SWITCHES else None
        if value is None and (given := re.compile(pattern).match(text, at)):
            at, value = given.end(), shlex.split(given[given.lastindex or 0])[0]
        yield found.start(), at, name, value


def tried(refusal: Refusal, works: Callable[[dict[str, Any], str], bool], otherwise: str) -> str:
    """The refusal with the advice that works. `works` takes a sentence's options, and itself."""
    kept = [
        sentence
        for sentence in refusal.advice
        if works({n: value for *_, n, value in _flags_in(sentence) if value is not None}, sentence)
    ]
    general = (remedy for cause, remedy in _BY_CAUSE.items() if re.search(cause, refusal.cause))
    return f"{refusal.heading}\n{' '.join(kept) or next(general, otherwise)}"


def as_keywords(message: str) -> str:
    """The message for a caller of `read_graph`.

    >>> as_keywords("if it is an edge, use --format edgelist; --min-weight drops '--format'")
    "if it is an edge, use read_graph(..., format='edgelist'); `min_weight` drops '--format'"
    """
    parts, done = [], 0
    for start, end, name, value in _flags_in(message):
        before = message[done:start]
        if name == "encoding":
            keyword = "open(path, encoding=...)"
        elif value is None or (value is True and not before.endswith("use ")):
            keyword = f"`{name}`"
        else:
            keyword = f"{name}={_as_python(name, value)!r}"
            keyword = f"read_graph(..., {keyword})" if before.endswith("use ") else keyword
        parts += [before, keyword]
        done = end
    return "".join([*parts, message[done:]])


def _as_python(name: str, value: Any) -> object:
    if name == "columns":
        return tuple(int(part) if part.isdecimal() else part for part in value.split(","))
    if name == "missing":
        return [value]
    if name != "split" and isinstance(value, str) and re.fullmatch(_NUMBER, value):
        with suppress(ValueError):
            return int(value) if value.lstrip("-").isdecimal() else float(value)
    return value
