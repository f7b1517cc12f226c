"""A seeded generator of fictional banks, written in the publishers' formats."""
