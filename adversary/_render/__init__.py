"""The pieces of which features make their text, tables, figures and LaTeX. They know no feature.

Figures use no mathtext: write α and √ as themselves. Users' text goes through `plots.labels.printable` in a figure,
and through `tex.escape` in LaTeX. A terminal counts agents and groups from 0, and figures and LaTeX from 1.

`scenes` lays out a picture once, for both matplotlib and TikZ. A new space needs only an `Embedding` there.
"""
