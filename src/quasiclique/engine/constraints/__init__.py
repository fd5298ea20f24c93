"""Connected sets, and the member rule."""
