"""`efx audit`: judge an allocation."""

import argparse
import json
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from efx_symbolic.cli.instance_options import (
    add_allocation_option,
    add_instance_arguments,
    allocated_instance_from,
    print_lines,
)
from efx_symbolic.cli.welfare_lines import brief, nash_text, value_lines
from efx_symbolic.instances.values import format_value
from efx_symbolic.runtime.errors import Exit
from efx_symbolic.solver.auditing import Audit, audit
from efx_symbolic.solver.reporting.welfare import EpsRatio

_MOST_LISTED = 20
_BY_ROUNDING = ", by a margin of the size of floating-point rounding"


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    add_allocation_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    result = audit(allocated_instance_from(args, to="judge"))
    if args.json:
        print(json.dumps(result.to_json()))
    else:
        print_lines(_lines(result))
    return Exit.OK if result.efx else Exit.NO


def _lines(result: Audit) -> Iterator[str]:
    near = defaultdict(str, dict.fromkeys(result.within_rounding, _BY_ROUNDING))
    yield f"EFX:          {'yes' if result.efx else 'no'}{near['efx']}"
    for violation in result.violations:
        yield (
            f"  {_shown(violation.agent)} envies {_shown(violation.towards)} even without {_shown(violation.removed)}: "
            f"the rest is worth {format_value(violation.remaining_value)} "
            f"and {_shown(violation.agent)}'s own bundle {format_value(violation.own_value)}"
            + (" (not EF1 either)" if violation.breaks_ef1 else "")
        )
    yield f"  ignoring goods worth 0: {'yes' if result.efx_ignoring_zero_goods else 'no'}"
    yield f"  alpha-EFX up to alpha = {_alpha_text(result.alpha)}"
    yield f"EF1:          {'yes' if result.ef1 else 'no'}{near['ef1']}"
    envy = _listed([f"{agent} envies {other}" for agent, other in result.envy])
    yield f"Envy-free:    {'yes' if result.envy_free else f'no ({envy})'}{near['envy_free']}"
    below = f"no (less than 1/{len(result.welfare.values)} for {_listed(result.below_proportional)})"
    yield f"Proportional: {'yes' if result.proportional else below}{near['proportional']}"
    yield f"Nash welfare: {nash_text(result.welfare)}"
    yield f"Unallocated:  {_listed(result.unallocated) or 'none'}"
    if result.unallocated:
        yield f"  envied by {_listed(result.pool_envied_by) or 'nobody'}"
    yield ""
    yield from value_lines(result.welfare)


def _alpha_text(alpha: Fraction | EpsRatio) -> str:
    if isinstance(alpha, EpsRatio):
        return f"({brief(alpha.numerator)})/({brief(alpha.denominator)})"
    millionths = math.floor(alpha * 10**6)  # rounded down, so that a near miss does not read as 1
    if millionths == alpha * 10**6:
        return format_value(alpha)
    return (f"{alpha} = " if alpha.denominator < 10**20 else "") + f"0.{millionths:06}..."


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED} more (see --json)" if len(names) > _MOST_LISTED else ""
    return ", ".join(map(_shown, names[:_MOST_LISTED])) + more


def _shown(name: str) -> str:
    """A line break or an escape code in a name must not pass for output of ours."""
    return name if name.isprintable() else repr(name)
