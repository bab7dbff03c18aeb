"""What can be asked of a mechanism. Each question scores a case in floats, exactly, and on tracing numbers.

Start at `question`, of which `ratio`, `misreport`, `response` and `lemma` are the kinds. A question is about a
`subject`. Its `scope` and its `lies` make a `space`, from which a search draws each `candidate`.
"""
