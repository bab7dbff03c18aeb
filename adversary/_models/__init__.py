"""Costs, objectives and optima.

A `model` and one of the `objectives` make a setting, which is built in three steps: `valuation` gives the values at an
outcome, `judge` compares them with the `optimum/`, and `setting` does both exactly. `shortcuts` makes the quickest
setting that the model's `traits` allow.

A model's `space`, `attributes`, `outcome`, `feasible` and `candidates` are its extensions. An engine names those that
it knows in `require_supported`, which refuses the rest.
"""
