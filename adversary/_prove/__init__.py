"""Proofs: every cell of a traced mechanism is put to z3.

`layouts` cuts a scope into tasks, and `pieces` a domain into boxes. `cells` covers a layout with the mechanism's cells,
in which `goals` compares it with the `alternatives`. `anonymity` says which orders and groupings may be skipped.
Start at `engine`. `every_n` is the proof for all sizes at once.
"""
