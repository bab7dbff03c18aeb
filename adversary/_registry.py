"""Every feature, a line each. Its folder registers it, and loads the rest on first use.

The commands appear in `--help` in this order, and the figures in `figure --help`.
"""

# ruff: noqa: F401, I001

import adversary._features.listing
import adversary._features.evaluate
import adversary._features.search
import adversary._features.misreport
import adversary._paper.report
import adversary._features.check
import adversary._features.init
import adversary._features.verify
import adversary._features.export
import adversary._features.sweep
import adversary._features.figure
import adversary._features.prove
import adversary._features.lower_bound
import adversary._features.design
import adversary._features.heatmap
import adversary._features.convergence
import adversary._paper.table
import adversary._paper.aversion
import adversary._paper.figure_set
