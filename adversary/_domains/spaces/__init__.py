"""Domains: the sets from which locations, attributes and outcomes take their values."""
