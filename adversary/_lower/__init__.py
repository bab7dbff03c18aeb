"""Lower bounds on every deterministic strategyproof mechanism, from finitely many profiles that lies link.

`narrowing` is a fast filter that the search leans on, and `solver` decides. Both work on rationals.

A lie graph links the profiles that differ in one agent's report. The search starts from `families` of profiles, grows
`chains` of lies against the places that the filter leaves, and moves their numbers by `tuning`. Start at `search`.
`adaptive` lets profiles depend on an outcome, and `lotteries` bounds randomized mechanisms.
"""
