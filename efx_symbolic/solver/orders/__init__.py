"""From the agents' valuations to strict orders on bundles, which is all that the steps look at.

| Class           | Bundles are ordered by                                                             |
| additive        | the sum, then the nudges                                                           |
| budget-additive | the sum without the budget, each good counting for at most that; then the nudges   |
| multiplicative  | the product, then the nudges                                                       |
| unit-demand     | the best good, with goods of equal value ordered by their nudges                   |
| table           | the respecting order that the classifier finds                                     |
"""
