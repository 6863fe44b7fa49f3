"""The paper's own route through Sections 5 and 6: each case is closed by the cycles that the paper prints."""
