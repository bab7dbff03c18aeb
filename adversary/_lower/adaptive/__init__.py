"""Adaptive arguments: let t be the outcome on a first profile, and let the later profiles depend on t.

An argument has *plans*, each a sequence of changes of reports. For every t, some plan must lead to a profile on which
no place is both good enough and safe from lies.

| File | Job |
|---|---|
| `plans` | moves, plans and arguments |
| `following` | where the facility may be along a plan |
| `checking`, `cases` | the decision for every t, in exact arithmetic, and the split into cases that a reader gets |
| `task`, `task_data`, `draft` | the search's own measure, at a few values of t |
| `proposals`, `numbers`, `simpler` | other plans, other numbers and smaller arguments to try |
| `strengthening`, `concluding` | raising a draft's bound; making it simple, and checking it |
| `strategy` | what a task of the search does |
"""
