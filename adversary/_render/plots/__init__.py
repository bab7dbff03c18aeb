"""The pieces of a figure. All but `plot` import matplotlib, which loads slowly."""
