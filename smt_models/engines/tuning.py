"""The numbers that steer the searches for proofs and for examples. None can make an answer wrong."""

# The unit of work, in ticks: enough for a lemma that needs a dozen instances, and a fraction of a second.
SHARE = 150_000

# How many candidates of one kind are taken. The more one of them costs, the fewer.
FEW = 4  # where the work is exponential in their number, such as the agents of a rotation
SEVERAL = 8  # where each has a search of its own, such as the results of the library
SOME = 16  # where all pairs are formed, such as the sets whose unions are tried
MANY = 64  # where each costs one formula, such as the instances of a fact in one round

# Quantifier instantiation takes the cheapest instances first, and pays for each term that one brings in.
NEW_NAME = 2  # an agent or a good
NEW_VALUE = 3  # the value of a set. It is dearer, as there is no end to the sets that can be built.

# Up to this many goods, Z3 finds additive values quickly. Each further good costs as much as two more agents.
EASY_GOODS = 6

# A tick takes about as long as this many steps of Z3, or as the work of numpy on this many rows.
Z3_STEPS_A_TICK, ROWS_A_TICK = 16, 600

# Z3's own steps for one question that multiplies unknowns. There, each step gets slower the more it has taken.
PRODUCT_STEPS = 200_000
