"""Proofs for every number of agents. docs/every-n.md has the argument.

The crowd       A copy of the mechanism (`copying`) gets a profile of unknown size. Its `crowd` and its `counts` answer
                through `stand_ins` and `idioms` with a few `landmarks`, such as the leftmost agent. They are `opaque`
                to all else. `sizes` are the classes of n in each of which the code takes the same steps.
The claims      `bounds` and `lies` relax a claim to a few real variables, among which n is not.
The proof       `mechanism` finds the code's cells over the `variables`, and checks them against the unchanged code.
                `queries` gives each cell to z3. Start at `engine`.
"""
