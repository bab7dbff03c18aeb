"""The parts of an exported script. Their source is copied into it, so they use only the standard library.

`checks` confirms a ratio, a lie or a lemma. `deterministic` and `lotteries` confirm lower bounds, for which `stretches`
runs the model on whole intervals. Annotations are dropped from the copy. `Any` stands for what the author's code is
given or returns.
"""
