"""Users' code: loading it, naming it in results, and calling it on each kind of number."""
