"""Classify every agent of an instance."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from efx_symbolic.classifier.named import classify_named
from efx_symbolic.classifier.properties import Properties
from efx_symbolic.classifier.tables import classify_table
from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.readers import load_instance
from efx_symbolic.instances.valuations import Table, Valuation
from efx_symbolic.runtime.errors import InputError
from efx_symbolic.runtime.progress import Progress
from smt_models.tables.niceness import MAX_GOODS


@dataclass(frozen=True)
class Classification:
    instance: Instance
    agents: Mapping[str, Properties]

    def to_json(self) -> dict[str, Any]:
        agents = {agent: properties.to_json() for agent, properties in self.agents.items()}
        return {"agents": agents, "warnings": list(self.instance.warnings)}

    def certificate(self) -> dict[str, Any]:
        """JSON data for `efx check`. It leaves out the witnesses' words, which no checker could vouch for."""
        agents = self.to_json()["agents"]
        for entry in agents.values():
            bare = {name: {k: v for k, v in data.items() if k != "text"} for name, data in entry["witnesses"].items()}
            entry["witnesses"] = {name: data for name, data in bare.items() if data}
        instance = self.instance.with_allocation(None).to_json()
        return {"format": "efx-classification", "version": 1, "instance": instance, "agents": agents}


def classify(source: object) -> Classification:
    """Decide the properties of each agent's valuation. `source` is anything that `load_instance` reads."""
    instance = load_instance(source)
    agents = dict(zip(instance.agents, instance.valuations, strict=True))
    for agent, valuation in agents.items():
        if isinstance(valuation, Table) and len(instance.goods) > MAX_GOODS:
            raise InputError(
                f"agent {agent!r}: a table is classified for at most {MAX_GOODS} goods, not {len(instance.goods)}"
            )
    known: dict[Valuation, Properties] = {}
    with Progress() as progress:
        for number, valuation in enumerate(instance.valuations, 1):
            progress.show(f"classifying agent {number} of {len(agents)}")
            if valuation in known:
                continue
            if isinstance(valuation, Table):
                known[valuation] = classify_table(valuation, instance.goods)
            else:
                known[valuation] = classify_named(valuation, instance.goods)
    return Classification(instance, {agent: known[valuation] for agent, valuation in agents.items()})
