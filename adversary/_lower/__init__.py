"""Lower bounds on every strategyproof mechanism, from finitely many profiles that lies link.

There is a folder for each kind of argument:

`graphs/`     deterministic mechanisms, on a fixed set of profiles
`adaptive/`   deterministic mechanisms, on profiles that depend on the outcome for the first one
`lotteries/`  randomized mechanisms

They share the `problem`, the `families` of profiles to start from, and the `curves/` of the costs.
Start at `search`, which runs the two deterministic kinds.
"""
