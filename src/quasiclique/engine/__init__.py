"""What the exact methods share: the ranked graph, the profile, and the search of one rung."""
