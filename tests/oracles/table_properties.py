"""The properties of a table, straight from their definitions. Slow on purpose."""

from itertools import product


def _cases(v):
    goods = [1 << good for good in range(len(v).bit_length() - 1)]
    return [(s, t, g) for s, t, g in product(range(len(v)), range(len(v)), goods) if not (s | t) & g]


def monotone(v):
    return all(v[s] <= v[t] for s, t in product(range(len(v)), repeat=2) if s & t == s)


def cancelable(v):
    return all(v[s] > v[t] for s, t, g in _cases(v) if v[s | g] > v[t | g])


def submodular(v):
    return all(v[s | g] - v[s] >= v[t | g] - v[t] for s, t, g in _cases(v) if s & t == s)


def non_degenerate(v):
    return len(set(v)) == len(v)


def respects(order, v):
    return all(order[s] > order[t] for s, t in product(range(len(v)), repeat=2) if v[s] > v[t])


def nice(v):
    """Try every way to list the bundles from worst to best, giving up on a list as soon as it is wrong."""

    def may_precede(listed, s, t):
        cancels = t & ~s not in listed or s & ~t in listed[: listed.index(t & ~s)]
        return v[s] <= v[t] and t & s != t and cancels

    def extends(listed):
        rest = [s for s in range(len(v)) if s not in listed]
        return not rest or any(
            extends([*listed, s]) for s in rest if all(may_precede(listed, s, t) for t in rest if t != s)
        )

    return monotone(v) and cancelable(v) and extends([])


def verdicts(v):
    return {test.__name__: test(v) for test in (monotone, cancelable, nice, submodular, non_degenerate)}
