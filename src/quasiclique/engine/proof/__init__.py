"""The certifying search, which writes the rungs that a bound needs. See docs/proofs.md."""
