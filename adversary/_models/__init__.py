"""Costs, objectives and optima.

A model's `space`, `attributes`, `outcome`, `feasible` and `candidates` are its extensions. An engine names those that
it knows in `require_supported`, which refuses the rest.
"""
