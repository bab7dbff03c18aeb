"""Exact steps within a cell, which is a region in which the mechanism and the costs are each one formula."""
