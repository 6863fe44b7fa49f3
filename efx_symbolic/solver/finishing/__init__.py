"""Placing goods without a theorem: greedily before the steps, and by a bounded search after them."""
