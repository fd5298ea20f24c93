"""Rows whose two ends are records, as in "1,f,21 2,m,27": a space parts them, and not the comma."""

import re

from quasiclique.io.job import quoted
from quasiclique.io.source.text import Text
from quasiclique.io.tables.sample import Sample, take_sample
from quasiclique.io.words.cells import all_numbers, overlap

_LEAST_OVERLAP = 0.05


def regrouped(text: Text, sample: Sample) -> Sample:
    """The sample with a record to a cell, if the same records clearly stand at both ends."""
    job, mark = text.job, sample.dialect.separator
    if mark not in ",;|" or job.options.columns or not (pairs := _records(sample)):
        return sample
    firsts, seconds = zip(*pairs, strict=True)
    records, last = {*firsts, *seconds}, sample.rows[-1]
    if overlap(firsts, seconds) < _LEAST_OVERLAP:
        if all_numbers(mark.join(pairs[-1]).split(mark)):
            job.doubt(
                f"CHECK THE COLUMNS: line {last.line} is split at {quoted(mark)}, but may be two "
                "records with a space between; if so, save their ids alone"
            )
        return sample
    have_ids = len({record.partition(mark)[0] for record in records}) == len(records)
    if have_ids and job.options.format != "edgelist":
        job.note(
            f"each end is a record such as {quoted(firsts[-1])}, and goes by its first field; "
            "to keep it whole, use --format edgelist"
        )
        _keep_ids_alone(text, mark)
    return take_sample(text, " ")


def _records(sample: Sample) -> list[list[str]]:
    """Each row's first two words, if all have as many fields, and no later word has several."""
    mark, pairs = sample.dialect.separator, []
    for row in sample.rows:
        words, half = mark.join(row.cells).split(), len(row.cells) // 2
        if len(words) < 2 or not words[0].count(mark) == words[1].count(mark) == half > 0:
            return []
        pairs.append(words[:2])
    return pairs


def _keep_ids_alone(text: Text, mark: str) -> None:
    known: dict[bytes, bytes] = {}

    def id_of(record: bytes) -> bytes:
        first = record.partition(mark.encode())[0]
        if known.setdefault(first, record) != record:
            raise text.job.error(
                f"{quoted(known[first].decode())} and {quoted(record.decode())} start alike",
                "If they are two vertices, use --format edgelist.",
                "Otherwise save the ids alone.",
            )
        return first

    ends = re.compile(rb"(?m)^[ \t]*+(?![#%])(\S++)[ \t]++(\S++)")
    text.rewrite(ends, lambda row: b"%s %s" % (id_of(row[1]), id_of(row[2])))
