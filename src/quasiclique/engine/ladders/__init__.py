"""Which rungs to search: profiles, plans and heuristics."""
