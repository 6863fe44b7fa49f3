"""The steps of the proofs, on concrete goods. `theorems.py` says which one applies."""
