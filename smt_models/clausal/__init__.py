"""Clausal proofs: a trusted checker (`check`), an untrusted prover (`refute`) and their text forms (`text`)."""
