"""The numbers that steer the searches for proofs and for examples. None can make an answer wrong."""

# The unit of work, in ticks: enough for a lemma that needs a dozen instances, and a fraction of a second.
SHARE = 150_000

# How many candidates of one kind are taken. The more one of them costs, the fewer.
FEW = 4  # where the work is exponential in their number, such as the agents of a rotation
SEVERAL = 8  # where each has a search of its own, such as the results of the library
SOME = 16  # where all pairs are formed, such as the sets whose unions are tried
MANY = 64  # where each costs one formula, such as the instances of a fact in one round

# Up to this many goods, Z3 finds additive values quickly. Each further good costs as much as two more agents.
EASY_GOODS = 6
