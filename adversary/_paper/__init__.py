"""Peng and Zhou, "Mechanism Design for Congested Facility Location": its report, its table and its figures."""
