"""The search that writes the rungs which a bound needs. See docs/inside/certificates.md."""
