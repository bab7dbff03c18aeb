"""The global optimizers of libraries. To add one, write a file with its `Method`, and give it a line in OPTIMIZERS."""

from adversary._search.optimizers.anneal import dual_annealing
from adversary._search.optimizers.cma import cma_es
from adversary._search.optimizers.de import differential_evolution
from adversary._search.optimizers.optimizer import Optimizer

# `auto` takes them in turn, so seeded answers depend on their order.
OPTIMIZERS: dict[str, Optimizer] = {
    "cma": Optimizer(cma_es, library="cma"),
    "de": Optimizer(differential_evolution, library="scipy"),
    "anneal": Optimizer(dual_annealing, library="scipy"),
}

AUTO = "auto"  # all of them, together with an engine's own strategies
OPTIMIZER_CHOICES = (AUTO, *OPTIMIZERS)  # what --optimizer accepts
