"""Users' text, made safe to show."""


def printable(text: object) -> str:
    r"""`text` on one line, with whatever a terminal would obey spelled out as an escape.

    >>> print(printable("a\tb\x1b[2J é"))
    a\tb\x1b[2J é
    """
    return "".join(
        char if char.isprintable() else char.encode("unicode_escape").decode() for char in str(text)
    )
