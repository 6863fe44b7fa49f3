"""Appendix A: which valuations are nice cancelable, and greedy removal. Lemma A.1 is in `potential`."""
