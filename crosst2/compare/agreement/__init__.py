"""Holding functions to one another, with a tolerance that is measured."""
