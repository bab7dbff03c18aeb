"""The stated limits on input. They lie above real use, and what passes them is refused at once."""

MAX_AGENTS = 100_000
MAX_GROUPS = 1_000
MAX_AGENTS_IN_PROOF = 12
MAX_AGENTS_IN_LOWER_BOUND = 30
MAX_GROUPS_IN_LOWER_BOUND = 10
MAX_STARTS = 2_000  # profiles given to --start
MAX_FACILITIES = 10
MAX_ATTRIBUTES = 20  # of a model
MAX_CANDIDATES = 100_000  # outcomes that a model lists for one profile
MAX_EDGES = 200  # of a Graph
MAX_CHOICES = 1_000  # values of a Choice
MAX_EXTENT = 10**9  # of the ends of an Interval, and the length of an edge
MAX_OUTCOMES_COMPARED = 20_000  # of a finite domain, for an exact optimum. A larger one is searched.
MAX_CASES = 10**7  # of a finite scope, for a search to go through them all
MAX_CASES_WITHOUT_A_BUDGET = 40_000  # the most that a search with only a time limit goes through one by one
MAX_JOBS = 1_024
MAX_FILE_BYTES = 50_000_000
MAX_TOML_LENGTH = 5_000_000  # Its parser is slow.
MAX_TABLE_LINES = 500_000  # empty ones included
MAX_DIGITS = 1_000  # of a typed number, and the size of its decimal exponent
MAX_EXPRESSION_LENGTH = 500
MAX_EXPRESSION_DEPTH = 50
MAX_EXPONENT = 1_000
MAX_EXPRESSION_BITS = 1_000_000  # of any value met while evaluating an expression
MAX_ROOTS = 6  # different square roots in an expression
MAX_CLAIMS = 10_000  # in one file
