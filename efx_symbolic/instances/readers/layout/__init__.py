"""The third stage: which rows and columns of a grid hold names, which hold values, and which are passed over.

`arranging.py` decides, by the guesses that `rules.py` lists. Their signs are in `bounds`, `columns` and `figures`.
"""
