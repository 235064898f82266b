"""Holds every claim about a tiny league against enumeration and a recount."""
