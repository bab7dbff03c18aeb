"""The ways in which a task may spend its evaluations."""
