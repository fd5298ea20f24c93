"""Names for graphs that are the same on every machine, and in every release."""

import hashlib
import json
import re
from collections.abc import Hashable, Sequence
from itertools import islice

import numpy as np

from quasiclique.model.graph import Graph
from quasiclique.model.question import json_label

_BATCH = 1 << 16  # part of the definition: another size gives other fingerprints


def of_structure(graph: Graph) -> str:
    """A fingerprint of the adjacency lists and any weights. It depends on the vertices' order."""
    digest = hashlib.sha256(np.ascontiguousarray(graph._offsets, dtype="<i8").data)
    digest.update(np.ascontiguousarray(graph._targets, dtype="<i4").data)
    if graph._weights is not None:
        digest.update(b"weights")
        digest.update(np.ascontiguousarray(graph._weights, dtype="<i4").data)
    return digest.hexdigest()


def with_labels(structure: str, labels: Sequence[Hashable]) -> str:
    """A fingerprint of a structure and its labels, whatever kind of sequence holds them."""
    digest, rest = hashlib.sha256(structure.encode()), iter(labels)
    while batch := list(islice(rest, _BATCH)):
        plain = batch if set(map(type, batch)) <= {int, str} else list(map(_steady, batch))
        digest.update(json.dumps(plain).encode())
    return digest.hexdigest()


def _steady(label: Hashable) -> object:
    """A label without what differs between processes: a set's order, an object's address."""
    if isinstance(label, frozenset):
        return sorted(json.dumps(_steady(member)) for member in label)
    if isinstance(label, tuple):
        return [_steady(member) for member in label]
    plain = json_label(label)
    if isinstance(plain, int) or isinstance(label, str):
        return plain
    return re.sub(r" at 0x[0-9a-fA-F]+", "", plain)
