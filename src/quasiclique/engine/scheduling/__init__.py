"""From a rung to slices of tasks on threads: one scheduler for every question."""
