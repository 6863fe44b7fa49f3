"""The second stage: text, a worksheet or a DataFrame becomes a grid of cells."""
