"""Importing users' files, so that those of two projects never mix.

`neighbours` gives each folder its own imports, except for `shared_modules` and those on the `search_path`.
`imports_by_name` extends that to the imports that a library makes. `finding` finds a module, and `sources` reads and
runs it. `user_modules` are those that a worker on another machine has to be sent.
"""
