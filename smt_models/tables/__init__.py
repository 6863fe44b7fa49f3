"""Properties of one valuation that is given as a table: `values[mask]` is the value of the bundle with those bits."""
