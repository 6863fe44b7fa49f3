"""efx classify"""

import argparse
import json

from efx_symbolic.atomic import write_atomically
from efx_symbolic.classifying import Classification, classify
from efx_symbolic.classifying.properties import PROPERTIES
from efx_symbolic.commands.instance_options import add_instance_arguments, instance_from
from efx_symbolic.errors import Exit, InputError

_VERDICTS = {True: "yes", False: "no", None: "unknown"}


def configure(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--certificate", metavar="OUT", help="write a certificate for `efx check`")


def _describe(result: Classification) -> str:
    lines = []
    for (agent, properties), valuation in zip(result.agents.items(), result.instance.valuations, strict=True):
        lines.append(f"{agent} ({valuation.kind})")
        for name in PROPERTIES:
            default = "by Lemma A.2" if name == "nice" else ""
            why = properties.witnesses.get(name, {}).get("text", default).replace("\n", "\n" + " " * 28)
            lines.append(f"  {name.replace('_', '-'):16}{_VERDICTS[getattr(properties, name)]:8}{why}".rstrip())
    return "\n".join(lines)


def run(args: argparse.Namespace) -> int:
    instance = instance_from(args)
    try:
        result = classify(instance)
    except InputError as error:
        raise InputError(f"{args.file}: {error}") from None
    if args.certificate is not None:
        write_atomically(args.certificate, json.dumps(result.certificate()) + "\n")
    print(json.dumps(result.to_json()) if args.json else _describe(result))
    return Exit.OK
