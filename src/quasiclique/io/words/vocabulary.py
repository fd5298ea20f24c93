"""What people call the columns of an edge table."""

import re
from collections.abc import Sequence
from enum import Enum, auto

# What SIF and its kin write between the two ends.
RELATION = re.compile(r"pp|pd|pr|rc|cr|gl|pm|mp|interacts([ _-]with)?|<?[-=]+>?|→", re.IGNORECASE)

# Words that tell the two ends apart. The first kind does so alone, the second beside a noun.
_ROLES = """source target, source destination, source dest, source sink, src dst, src dest, src tgt,
    src trg, src target, from to, bait prey, sender receiver, sender recipient, origin destination,
    origin dest, orig dest, head tail, parent child, follower followee, follower followed,
    citing cited, caller callee, payer payee, ego alter, subject object, regulator target,
    tf target, start end, ligand receptor, quelle ziel, von nach, origen destino, source cible,
    origem destino, источник цель, 起点 终点, winner loser, buyer seller, lender borrower,
    exporter importer, predator prey, originator beneficiary, debtor creditor,
    home away, regulator regulated, who whom"""
_MARKS = """1 2, a b, s t, u v, i j, x y, 0 1, one two, first second, left right, debit credit,
    orig bene"""
_PAIRS = {tuple(p.split()): kind == _ROLES for kind in (_ROLES, _MARKS) for p in kind.split(",")}
_VERTICES = re.compile(
    r"(node|vertex|vertice|gene|protein|prot|interactor|partner|symbol|user|item|account|acct"
    r"|merchant|customer|product|author|person|people|character|actor|movie|entity|paper|orf"
    r"|uniprot|entrez|airport|word|term|friend|member|page|drug|disease|player|source|target|tf"
    r"|regulator|mirna|transcript|compound|reaction|metabolite|host|participant|hero|chemical|snp"
    r"|marker|neuron|ip|address|addr|station|device|card|client|supplier|vendor|student|course"
    r"|film|artist|patient|doctor)s?"
)
_CLASSES = re.compile(  # what a vertex belongs to, and only at times is
    r"(label|group|species|city|country|team|company|store|bank|branch|port|role|class|category"
    r"|organism|taxid|taxon|region|state|status|gender|sex|department|currency|layer"
    r"|community|cluster|module)s?"
)
# Kinds of thing. No one numbering covers two of them.
_KINDS = [
    re.compile(f"({nouns})s?(id|key|no|num)?")
    for nouns in (
        "user|customer|cust|client|buyer|visitor|reviewer|account|acct|card|person|member|author"
        "|actor|director|student|learner|patient|employee|player|reader|voter|investor",
        "item|product|prod|sku|movie|film|anime|book|song|track|album|game|app|recipe|news|video"
        "|paper|article|post|course|question|bill|repo|repository|project",
        "merchant|store|shop|business|restaurant|hotel|branch|terminal|venue|location|poi",
        "order|invoice|basket|cart|session|playlist|event",
        "tag|genre|category|keyword|topic|skill|ingredient",
        "device",
        "artist",
        "gene|protein|mirna|lncrna|circrna",
        "drug|compound|chemical",
        "disease|phenotype|symptom",
        "pathway|complex",
        "plant",
        "pollinator",
    )
]
_RELATIVES = re.compile("friend|partner|follow|parent|manager|neighbo|ref|cit|source|target")
_PLAIN = re.compile(r"(u?id|name|col|column|var|official|preferred|string|numeric|edge)s?")
_MADE_UP = re.compile(r".|col|column|var|field|unnamed")
_TIMES = re.compile(r"t|ts|time|timestamp|date|datetime|year|month|day|hour|step|season|frame|wave")
_MEASURES = re.compile(
    r"weights?|score|confidence|strength|value|amount|amt|count|rating|distance|cost|length|type"
    r"|interaction|relation|sign|correlation|probability|degree|freq|frequency|size|age|price"
    r"|quantity|qty|duration|sum|mean|min|max|total|" + _TIMES.pattern
)
_WEIGHTS = ["weight", "combined score", "score", "confidence", "strength", "value", "w", "weights"]
_ROW_ID = re.compile(
    r"|unnamed \d+|index( level \d+)?|idx|no|nr|s?u?u?id|(trans?|transaction|txn?|transfer|payment"
    r"|event|record|row|edge|interaction|link|message|call|trip|ride)( (id|no|nr|num|number|hash))?"
)
_ID = re.compile(r"u?ids?|entrez|taxid|taxon|pmid|pub(med)?|code|key|zip|port|index|unnamed")
# Ends with these words keep the table's order. It settles that of the vertices, for checkpoints.
_UNORDERED = re.compile("beneficiary|creditor|t|bene|away|regulated")
_UNORDERED_NOUNS = re.compile(
    r"(acct|addr|device|card|client|supplier|vendor|student|course|film|artist|patient|doctor|uid"
    r"|bank|branch|port|role|class|category|organism|taxid|taxon|region|state|status|gender|sex"
    r"|department|currency|layer|community|cluster|module)s?"
)
_WIDEST = 200  # columns, and characters of a name, that are examined


class Pairing(Enum):
    """How surely two names are those of the ends."""

    SURE = 0  # source and target, or gene1 and gene2
    LOOSE = 1  # city1 and city2, or start and end
    UNKNOWN = 2  # BRCA1 and BRCA2, or one name twice


class Kinds(Enum):
    """What the names of two columns say about the things in them."""

    SAME = auto()  # source and target, or user_id and other_user_id
    UNKNOWN = auto()  # u and i, or user_id and friend_id
    UNRELATED = auto()  # userId and mentionId
    DIFFERENT = auto()  # userId and movieId


def words(name: str) -> list[str]:
    """A column's name in lower-case words.

    >>> words("#FromNodeId"), words("protein1"), words("preferredName_A")
    (['from', 'node', 'id'], ['protein', '1'], ['preferred', 'name', 'a'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|^\d+\)", " ", name[:_WIDEST])  # as in 1)regulatorId
    return re.findall(r"[^\W\d_]+|\d+", spaced.lower())


def plain(name: str) -> str:
    return " ".join(words(name))


def pairings(names: Sequence[str]) -> dict[tuple[int, int], Pairing]:
    """The pairs of columns whose names go together, the likeliest first."""
    # A colon marks data, as in uniprotkb:A, and pandas tells a repeated name apart by ".1".
    split = [() if ":" in name else tuple(words(name)) for name in names[:_WIDEST]]
    places = {name: i for i, name in reversed(list(enumerate(split)))}
    found = []
    for i, name in enumerate(split):
        twin = places.get(name[:-1] if names[i].endswith(".1") else name, i)
        if name and twin != i and not is_measure(names[twin]):
            found.append((Pairing.UNKNOWN.value, 0, twin, twin, i))
        for at, word in enumerate(name):
            for other in [second for first, second in _PAIRS if first == word]:
                j = places.get((*name[:at], other, *name[at + 1 :]))
                stem = name[:at] + name[at + 1 :]
                if j is None or any(map(_MEASURES.fullmatch, stem)):
                    continue
                known = any(map(_is_noun, stem)) if stem else _PAIRS[word, other]
                loose = any(map(_CLASSES.fullmatch, stem)) or (word == "start" and not stem)
                found.append((int(loose) if known else 2, len(stem), min(i, j), i, j))
    return {(i, j): Pairing(rank) for rank, *_, i, j in sorted(found)}


def end_pair(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns whose names say that they are the ends, as only a header's would.

    >>> end_pair(["id", "Target", "Source"]), end_pair(["BRCA1", "BRCA2"])
    ((2, 1), None)
    """
    return next((pair for pair, how in pairings(names).items() if how != Pairing.UNKNOWN), None)


def are_reversed(names: Sequence[str], *, one_kind: bool) -> bool:
    """Whether two columns have the target first. Names such as b and a say so only of two kinds."""
    found = words(names[0])
    if (1, 0) not in pairings(names) or any(map(_UNORDERED.fullmatch, found)):
        return False
    nouns = {*found} & {*words(names[1])}
    telling = not nouns or any(_is_noun(w) and not _UNORDERED_NOUNS.fullmatch(w) for w in nouns)
    return not one_kind or (telling and end_pair(names) is not None)


def are_roles(names: Sequence[str]) -> bool:
    return _PAIRS.get(tuple(map(str.lower, names[:2])), False)


def is_first_role(name: str) -> bool:
    """Whether the name is one like source or from, which calls for a column of targets."""
    return any(first == plain(name) and is_role for (first, _), is_role in _PAIRS.items())


def heads_crosstab(corner: str, heads: Sequence[str]) -> bool:
    """Whether a title such as source or gene_a is in the corner, and its partner is not there."""
    *nouns, mark = words(corner) or [""]
    marked = bool(nouns) and mark in ("a", "1") and all(map(_VERTICES.fullmatch, nouns))
    if not (marked or is_first_role(corner)) or any(map(is_known, heads)):
        return False
    return not any(0 in pair for pair in pairings([corner, *heads]))


def _is_noun(word: str) -> bool:
    return any(nouns.fullmatch(word) for nouns in (_VERTICES, _CLASSES, _PLAIN))


def is_known(name: str) -> bool:
    """Whether the name is made of words that head columns."""
    found = words(name)
    return len(name) > 1 and all(_is_noun(w) or _MEASURES.fullmatch(w) for w in found or [""])


def stem(name: str) -> str:
    """The name without the number or letter that tells it from its siblings: node for node1."""
    return re.sub(r"(\d+|[a-zA-Z])$", "", name[:_WIDEST])


def numbered_run(names: Sequence[str]) -> range:
    """The first three or more columns named like friend1, friend2, friend3, but not like V1."""
    split = [words(name) for name in names[:_WIDEST]]
    for start, name in enumerate(split):
        noun = name[:-1]
        if noun and not _MADE_UP.fullmatch(noun[-1]) and not is_measure(noun[-1]):
            size = 0
            while split[start + size : start + size + 1] == [[*noun, str(size + 1)]]:
                size += 1
            if size > 2:
                return range(start, start + size)
    return range(0)


def subject(name: str) -> str:
    """The word that says what a column holds: "movie" for movieId, and "bank" for "From Bank"."""
    telling = [word for word in words(name) if not (_PLAIN.fullmatch(word) or word.isdecimal())]
    return telling[-1] if telling else ""


def is_vertex(name: str) -> bool:
    """Not in the plural, which counts or lists them."""
    return bool(_VERTICES.fullmatch(word := subject(name))) and not re.search("[^s]s$", word)


def kinds_of(names: Sequence[str]) -> Kinds:
    """Whether the two ends' columns hold the same kind of thing.

    >>> kinds_of(["id_student", "CourseID"]).name, kinds_of(["gene", "other_gene"]).name
    ('DIFFERENT', 'SAME')
    """
    subjects, (one, other) = list(map(subject, names)), map(words, names)
    if {*subjects} & {*one} & {*other} or pairings(names):
        return Kinds.SAME
    if "" in subjects or any(map(_RELATIVES.search, subjects)):
        return Kinds.UNKNOWN
    kinds = {next((kind for kind in _KINDS if kind.fullmatch(word)), None) for word in subjects}
    if len(kinds - {None}) == 2 and not any(map(_RELATIVES.search, map(plain, names))):
        return Kinds.DIFFERENT
    return Kinds.UNRELATED if any(map(is_id, names)) else Kinds.UNKNOWN


def is_class(name: str) -> bool:
    return _CLASSES.fullmatch(subject(name)) is not None


def is_measure(name: str) -> bool:
    return any(map(_MEASURES.fullmatch, words(name)[-1:]))


def is_time(name: str) -> bool:
    return any(map(_TIMES.fullmatch, words(name)))


def is_row_id(name: str) -> bool:
    return _ROW_ID.fullmatch(plain(name)) is not None


def is_id(name: str) -> bool:
    """Whether numbers under this name stand for things, and measure nothing."""
    return not is_measure(name) and (is_vertex(name) or any(map(_ID.fullmatch, words(name))))


def weight_column(names: Sequence[str]) -> int | None:
    known = list(map(plain, names))
    return next((known.index(name) for name in _WEIGHTS if name in known), None)
