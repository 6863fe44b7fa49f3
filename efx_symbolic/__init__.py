"""Machine-checked EFX theorems, and a solver with certificates."""
