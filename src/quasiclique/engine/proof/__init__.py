"""The certifying search, which writes the rungs that a claim needs. See docs/proofs.md."""
