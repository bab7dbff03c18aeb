"""What is made of a search's best finding once the search is over.

`witnesses` turns it into an example to read. If its score is only approached, `limit_path` gives the way there. If it
seems irrational, `closed_form` guesses the score and `closed_witness` the numbers.
"""
