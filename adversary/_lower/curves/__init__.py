"""The costs and the objective on one profile, as curves in the facility's location. Start at `cost_curves`.

They come from the exact `formulas`, which `affine` numbers trace, or more quickly from `between_agents`.
`curved_pieces` puts lines in the place of whatever is not linear.
"""
