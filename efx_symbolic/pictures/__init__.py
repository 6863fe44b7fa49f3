"""Pictures of champion graphs and proof cases. docs/pictures.md says what they show."""

from efx_symbolic.pictures.drawing import graph

__all__ = ["graph"]
