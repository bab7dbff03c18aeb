"""The one search engine behind every question: floats propose, and exact replays decide.

engine       runs the tasks of a `plan` on the `task_loop`, and gathers what they find in a `state`
run_task     runs one task: one of the `strategies`, which scores and confirms points through a `task`
optimizers   the libraries' optimizers, which are strategies too
cells        climbs exactly within the regions in which a mechanism is one formula
presenting   turns the best finding into an example to read, by `shrinking` it
"""
