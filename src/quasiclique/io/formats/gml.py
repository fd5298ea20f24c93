"""GML: keys, each followed by a number, a string or a list of more keys in brackets."""

import html
import re
from collections.abc import Iterator

from quasiclique.io.formats.declared import DeclaredGraph
from quasiclique.io.job import quoted
from quasiclique.io.limits import DEEPEST_NESTING, LONGEST_LINE, LONGEST_LIST
from quasiclique.io.source.text import Text
from quasiclique.model.graph import Graph

_TOKEN = re.compile(r'"[^"]*"?|[\[\]]|#.*|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_ENTITY = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w{1,30});")
_MOST_ATTRIBUTES = 1000


def read(text: Text) -> Graph:
    job, graph = text.job, DeclaredGraph(text.job)
    text.longest_line = LONGEST_LIST  # some programs write it all on one
    path: list[str] = []
    attributes: dict[str, str] = {}
    spellings: dict[str, str] = {}  # of each id, which is an integer: 02 is 2
    graphs = 0
    for key, value in _entries(text):
        if value == "[":
            path.append(key)
            graphs += path == ["graph"]
            if len(path) > DEEPEST_NESTING:
                raise job.error(f"lists nest more than {DEEPEST_NESTING} deep", line=text.line)
            if graphs > 1:
                raise job.error(
                    "a second graph starts here", "Save each in a file of its own.", line=text.line
                )
            if len(path) == 2:
                attributes = {}
        elif key == "]":
            if not path:
                raise job.error("a bracket closes that was never opened", line=text.line)
            if path == ["graph", "node"]:
                name = attributes.get("label") or attributes.get("name")
                graph.add_vertex(attributes.get("id"), name, text.line, attributes=attributes)
            elif path == ["graph", "edge"]:
                ends = attributes.pop("source", None), attributes.pop("target", None)
                graph.add_edge(*ends, attributes, text.line)
            path.pop()
        elif len(path) == 2 and len(attributes) < _MOST_ATTRIBUTES:
            if key in ("id", "source", "target") and value.isdecimal():
                value = spellings.setdefault(value.lstrip("0"), value)
            attributes.setdefault(key, _unquoted(value))
        elif path == ["graph"] and key == "directed":
            graph.directed = value == "1"
    if path:
        raise job.error(f"it is cut short: the list {quoted(path[-1])} never closes")
    if not graphs:
        raise job.error("it has no 'graph [ ... ]', so it is not GML")
    return graph.graph()


def _entries(text: Text) -> Iterator[tuple[str, str]]:
    """Each key with the first token of its value, and ("]", "") where a list closes."""
    key = None
    for token in _tokens(text):
        if key is not None and token != "]":
            yield key, token
            key = None
        elif key is None and token == "]":
            yield token, ""
        elif key is None and _KEY.fullmatch(token):
            key = token.lower()
        else:
            cause = f"the key {quoted(key)} has no value" if key else f"{quoted(token)} is no key"
            raise text.job.error(cause, line=text.line)
    if key is not None:
        raise text.job.error(f"it is cut short: the key {quoted(key)} has no value")


def _tokens(text: Text) -> Iterator[str]:
    unclosed: list[str] = []  # the lines so far of a string that spans several
    opened = size = 0
    for line in text:
        if unclosed:
            rest, closed, line = line.partition('"')
            unclosed.append(rest)
            size += len(rest) + 64
            if size > LONGEST_LINE:
                break
            if not closed:
                continue
            yield "\n".join(unclosed) + '"'
            unclosed = []
        for match in _TOKEN.finditer(line):
            token = match[0]
            if token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
                unclosed, opened, size = [token], text.line, 0
            elif token[0] != "#":
                yield token
    if unclosed:
        raise text.job.error("a quote opens and never closes", line=opened)


def _unquoted(token: str) -> str:
    if token[0] != '"':
        return token
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
