"""A folder for each verb. Its `__init__.py` holds the feature's record, and its files have these names:

verb     the public function          text      for a terminal     replay   for `verify`
result   the dataclass it returns     tables    CSV, Markdown      plot     the figure
command  its command-line options     latex     paragraphs, TikZ
"""
