"""The search for the best outcome of a model that has no formula for it.

Whatever it returns is allowed, so a miss can only understate a ratio. It runs on floats and on `Exact` numbers alike.

finder.py       the way in: it goes through the allowed outcomes if they are few, and else searches
minimise.py     the plan of a search, and how much effort it gets
slots.py        an outcome as a row of slots, each a finite set or a few segments
trials.py       the count of the outcomes tried, and the best of them
starts.py       outcomes to start from
descent.py      moves that improve an outcome
line_search.py  the best point of a segment
envelope.py     the best point of a segment, if each cost is linear between its sites
nelder_mead.py  the simplex method, which the search for profiles uses too
"""
