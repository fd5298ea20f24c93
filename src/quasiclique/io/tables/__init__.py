"""Edge lists and tables, which say little about themselves.

The first rows settle the separator (`sample`), the header (`header`) and the ends (`columns`, by
`evidence`). The core then scans the rest, and halts at any row that breaks the pattern.
"""
