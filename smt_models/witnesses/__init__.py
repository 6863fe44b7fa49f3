"""Concrete instances that show where the paper is wrong. They are evaluated from the definitions, with no solver."""
