"""The engine that designs a mechanism: it minimises the worst score on a pool of witnesses, and attacks the minimiser.

`keywords` says what may vary, and `family` binds values to a function. `built_in` chooses among `mechanisms/families`.
`pool` keeps the witnesses, and `moving` mirrors and scales them. `minimising` and `rounding` make a `proposal`, and
`contest` attacks proposals until the best one has stood a full search. `source` writes the winner as a plain function,
with the `excerpt` that it needs of a user's file.
"""
