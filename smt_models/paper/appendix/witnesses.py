"""The instances of Appendix A: a tie that misleads greedy removal, products, and the table of Proposition A.3."""

from smt_models.definitions.tables import cancelability_witness, is_respecting_order, monotonicity_witness
from smt_models.definitions.valuation_classes import FAMILY, budget_additive, greedy_removal
from smt_models.kernel.finite import World
from smt_models.language.witnesses import Witness, bundles_table
from smt_models.prelude import *

u, total = variables("u total", VALUATION)


def greedy_removal_with_ties(weights: tuple[int, int, int] = (2, 1, 1), budget: int = 2) -> Witness:
    """The goods are x, y and z. Greedy removal drops x, then z."""
    (S, T, Z), stage, B = bundles("S T Z"), variable("stage", FAMILY), variable("B", REAL)
    sums = AdditiveValues(weights)
    values = tuple(min(sums[bundle], budget) for bundle in range(8))
    stages = tuple(bundle in (0b111, 0b110, 0b010) for bundle in range(8))
    env = {u: values, total: sums, B: budget, stage: stages, T: 0b111, Z: 0b010, S: 0b001}
    valuation = budget_additive(u, total, B) & monotone(u) & cancelable(u)
    run = greedy_removal(u, T, stage) & stage[Z] & subset(S, T) & size(S).eq(size(Z))
    if not World(1, 3).value(valuation & run & (u[Z] < u[S]), env):
        raise WitnessFailed("greedy removal does not end below a subset of the same size")
    return Witness(
        f"Greedy removal from {{x, y, z}} may drop x, then z, and keep {{y}}, worth {values[0b010]}, though {{x}} is "
        f"worth {values[0b001]}.",
        bundles_table(f"Budget-additive, with the weights {weights} and the budget {budget}.", "xyz", values),
    )


def product_as_printed(less: int = 0) -> Witness:
    products = tuple(product - less for product in (1, 2, 3, 2 * 3))
    if World(1, 2).value(monotone(u), {u: products}):
        raise WitnessFailed("the product is normalized and monotone")
    return Witness(
        f"The empty bundle is worth {products[0]}, not 0.",
        bundles_table("The plain product of the factors 2 and 3.", "ab", products),
    )


GOODS = "abcdef"
_SINGLES = (101, 102, 102, 103, 103, 104)
# The matrix of pairs as printed. Its diagonal is not used.
_PAIRS = (
    (0, 152, 152, 153, 153, 154),
    (152, 0, 152, 155, 155, 156),
    (152, 152, 0, 155, 155, 156),
    (153, 155, 155, 0, 155, 156),
    (153, 155, 155, 155, 0, 156),
    (156, 156, 156, 156, 156, 0),
)


def _reading(*, upper: bool) -> tuple[int, ...]:
    values = [0] + [200] * 63
    for row in range(6):
        values[1 << row] = _SINGLES[row]
        for column in range(row + 1, 6) if upper else range(row):
            values[1 << row | 1 << column] = _PAIRS[row][column]
    return tuple(values)


UPPER_TRIANGLE, LOWER_TRIANGLE = _reading(upper=True), _reading(upper=False)


def lower_triangle_is_nice(values: tuple[int, ...] = LOWER_TRIANGLE) -> Witness:
    weights = (100, 102, 103, 106, 107, 114)
    order = sorted(range(64), key=tie_free(weights).__getitem__)
    ranks = [order.index(bundle) for bundle in range(64)]
    if monotonicity_witness(values) or cancelability_witness(values) or not is_respecting_order(values, ranks):
        raise WitnessFailed("the order does not show that the table is nice cancelable")
    return Witness(
        f"With {{a, f}} worth {values[0b100001]} the valuation is nice. It is respected by the additive one that gives "
        f"a to f the values {', '.join(map(str, weights))}, with ties broken.",
        bundles_table("The paper's valuation, read from below the diagonal of its matrix.", GOODS, values),
    )
