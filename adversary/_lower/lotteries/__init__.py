"""Lower bounds on every randomized mechanism that is strategyproof in expectation.

On finitely many profiles, the best such mechanism is a linear program, and its dual is the certificate.

Exact, and all that `verify` needs:
    outcomes      which outcomes a model has, and which models are served
    runs, curves  the model at one outcome, and along a coordinate
    costs         a profile's costs at any outcome, with their kinks
    family        profiles that lies can link, as tuples of reports
    constraints   what a mechanism must satisfy on some profiles, over the outcomes that suffice
    certificate   the bound that weights on the constraints give, and the ratio that given lotteries have

The search, in floats:
    program       the linear programs
    rounding      from their solutions to fractions
    seeds, growing, likely_lies, tuning, simplifying: the ways to a better set of profiles
    task, strategies, search: who spends the budget on them
    conclusion    from the best set to a certificate
"""
