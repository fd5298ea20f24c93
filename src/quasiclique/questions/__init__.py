"""Each public function, beside its method."""
