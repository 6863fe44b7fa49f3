"""The tree of statements and cases. Each opens to its formal statement, its figures and its dependencies."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from efx_symbolic.pictures.of_case import Case, case_of
from efx_symbolic.pictures.picture import Picture, legend
from efx_symbolic.pictures.report.errata import erratum, instance
from efx_symbolic.pictures.report.evidence import Evidence
from efx_symbolic.pictures.report.glossary import Glossary, formula
from efx_symbolic.pictures.report.markup import Content, Html, bullets, link_to, tag
from efx_symbolic.pictures.report.prose import prose
from efx_symbolic.pictures.svg import inline_svg, sample_svg
from efx_symbolic.prover.explanation import Explanation, describe
from efx_symbolic.prover.reading.instances import instance_tables
from efx_symbolic.prover.reading.wording import glossary
from efx_symbolic.prover.results import Result
from smt_models.catalog import catalog
from smt_models.language.entries import Computed, sort_key
from smt_models.language.figures import arrows_text

_PARTS = {
    "n-minus-3": "Beyond the paper: every n",
    "2": "Section 2: preliminaries",
    "3": "Section 3: champions and PI cycles",
    "4": "Section 4: any number of agents",
    "5": "Section 5: four agents",
    "6": "Section 6: three agents, and two valuations",
    "A": "Appendix A: valuations",
    "B": "Appendix B: the structure with envy",
    "named": "Existence theorems and further results",
    "foundations": "Foundations",
}


def badge(status: str) -> Html:
    return tag(f"span.status.{status}", status)


def scope_text(result: Result) -> str:
    """Such as `n = 4, any m`."""
    sizes = {"n": result.scope["agents"], "m": result.scope["goods"]}
    return ", ".join(f"any {letter}" if size == "any" else f"{letter} = {size}" for letter, size in sizes.items())


def _has_proof(result: Result) -> bool:
    """Only then is its script run again for figures and sets, which would overrun a time limit that has passed."""
    return result.status not in ("unknown", "refuted")


def _part_of(id: str) -> str:
    stem = id.partition("/")[0].partition(".")[0]
    return stem if stem in _PARTS else "named"


class Tree:
    def __init__(self, evidence: Evidence, glossary: Glossary) -> None:
        results = sorted(evidence.results, key=lambda result: sort_key(result.id))
        self._results = {result.id: result for result in results}
        self._earlier, self._glossary = evidence.earlier, glossary
        self._below: dict[str | None, list[str]] = {}
        self._users: dict[str, list[str]] = {}
        for id, result in self._results.items():
            stems = (id[:end] for end in reversed(range(len(id))) if id[end] == "/")
            self._below.setdefault(next((stem for stem in stems if stem in self._results), None), []).append(id)
            for other in result.uses:
                self._users.setdefault(other, []).append(id)

    def parts(self) -> Iterator[tuple[str, str, Html]]:
        """The anchor, heading and content of each part of the paper that has a result."""
        for part, heading in _PARTS.items():
            if entries := [self._entry(id) for id in self._below.get(None, ()) if _part_of(id) == part]:
                content = tag("div.tree", entries)
                if part == "foundations":
                    summary = f"{len(entries)} lemmas on sets, orders and cores, proved from the definitions"
                    content = tag("details.more", tag("summary", summary), content)
                yield f"part-{part}", heading, content

    def _descendants(self, id: str) -> list[Result]:
        return [one for child in self._below.get(id, ()) for one in (self._results[child], *self._descendants(child))]

    def _entry(self, id: str, parent: str = "", drawn: Case | None = None) -> Html:
        """`drawn` is the nearest case above it that has figures."""
        result, under = self._results[id], self._descendants(id)
        case = case_of(catalog()[id]) if _has_proof(result) and id not in self._earlier else None
        open_below = sum(one.status in ("unknown", "refuted") for one in under)
        errata_below = sum(bool(one.erratum) for one in under)
        marks = [
            f"{len(under)} below" * bool(under),
            f"{open_below} of them not proved" * bool(open_below),
            f"{errata_below} with an erratum" * bool(errata_below),
            f"erratum: {result.erratum_kind}" * bool(result.erratum),
            "figures" * bool(case),
        ]
        summary = tag(
            "summary",
            tag("span.id", id.removeprefix(parent)),
            tag("span.title", prose(result.title), "\u2003", tag("small", " · ".join(filter(None, marks)))),
            tag("span.scope", "" if result.status == "defined" else scope_text(result)),
            badge(result.status),
        )
        children = [self._entry(child, id, case or drawn) for child in self._below.get(id, ())]
        return tag(
            "details.entry",
            summary,
            tag("div.body", self._body(result, case, drawn)),
            [tag("h4.cases", "Cases and lemmas"), tag("div.tree", children)] if children else "",
            id=id,
            data_words=f"{id} {result.title} {result.status} {result.erratum_kind}".strip(),
        )

    def _body(self, result: Result, case: Case | None, drawn: Case | None) -> Iterator[Content]:
        entry = catalog()[result.id]
        about = describe(entry, outline=_has_proof(result))
        if "/" in result.id:
            yield tag("p", link_to(result.id, result.id, name="a.id"))
        if result.reason:
            yield tag("div.notice.bad", tag("b", f"This is {result.status}: "), tag("pre", result.reason))
        if result.erratum:
            yield tag("div.notice", tag("h4", "Erratum"), erratum(result))
        if result.note:
            yield tag("p", prose(result.note))
        if isinstance(entry, Computed) and entry.id not in self._earlier:
            yield map(instance, instance_tables(entry))
        yield tag("dl.facts", ([tag("dt", name), tag("dd", content)] for name, content in self._formal(about)))
        if case and drawn and replace(case, id=drawn.id) == drawn:
            yield tag("p", "Its figures are those of ", link_to(drawn.id, drawn.id), ".")
        elif case:
            yield _figures(case)
        facts: dict[str, Content] = {
            "Uses": self._references(result.uses),
            "Used by": self._references(self._users.get(result.id, ())),
            "Hypotheses": result.satisfiable,
            "Run it": tag("code", f"efx verify {result.id}"),
            "Read it": tag("code", f"efx explain {result.id} --proof") if about.conclusion else "",
        }
        yield tag("dl.facts", ([tag("dt", name), tag("dd", content)] for name, content in facts.items() if content))

    def _formal(self, about: Explanation) -> Iterator[tuple[str, Content]]:
        if about.id in self._earlier:
            yield "As logged", formula(self._earlier[about.id], {})
            return
        anchors = self._glossary.anchors(about.definitions)
        if about.variables:
            yield "For every", formula(about.variables, anchors)
        if about.hypotheses:
            yield "If", bullets((formula(hypothesis, anchors) for hypothesis in about.hypotheses), "ul.hypotheses")
        if about.conclusion:
            lead = "Then" if about.hypotheses else "In its one instance" if about.kind == "computation" else "Claim"
            yield lead, formula(about.conclusion, anchors)
        elif about.definitions:
            yield "Definitions", bullets((formula(one, anchors) for one in about.definitions), "ul.definitions")
        if about.named_sets:
            others = [bundle for bundle in about.move_bundles if bundle not in about.named_sets]
            content = [
                [tag("p", prose(meaning)) for meaning in glossary(about.named_sets)],
                bullets((formula(one, anchors) for one in about.named_sets), "ul.definitions"),
                tag("p", "A move may hand out the bundles of X, these cores, and ", formula("; ".join(others), anchors))
                if others
                else "",
            ]
            yield (
                "Named sets",
                tag("details.more", tag("summary", f"{len(about.named_sets)}, with their definitions"), content),
            )

    def _references(self, ids: Sequence[str]) -> list[Html]:
        def links(some: Sequence[str]) -> Html:
            shown = (tag("a", id, href=f"#{id}", title=self._results[id].title) for id in some)
            return bullets(shown, "ul.references")

        basic = [id for id in ids if _part_of(id) == "foundations"]
        others = [id for id in ids if id not in basic]
        groups = []
        for some, noun, most in ((others, "statements", 20), (basic, "foundations", 2)):
            if len(some) > most:
                groups.append(tag("details.more", tag("summary", f"{len(some)} {noun}"), links(some)))
            elif some:
                groups.append(links(some))
        return groups


def _figure(picture: Picture, heading: str, arrows: str, remarks: Sequence[str] = ()) -> Html:
    marks = [[" ", tag("span.remark", remark)] for remark in remarks if remark]
    caption = tag("figcaption", tag("b", heading), marks, tag("div", prose(arrows)))
    return tag("figure", tag("div.drawing", Html(inline_svg(picture))), caption)


def _figures(case: Case) -> Html:
    pictures = [case.picture(number) for number in range(len(case.cycles) + 1)]
    figures = [_figure(pictures[0], "Configuration", arrows_text(case.configuration))] if case.configuration else []
    for number, cycle in enumerate(case.cycles, 1):
        unprinted = "not printed for this case" * (not cycle.printed)
        remarks = [f"in {cycle.allocation}" * (cycle.allocation != "X"), unprinted]
        figures.append(_figure(pictures[number], f"Cycle {number}", arrows_text(cycle.arrows), remarks))
    styles = legend(link for picture in pictures for link in picture.links)
    key = bullets(([Html(sample_svg(sample)), meaning] for sample, meaning in styles), "ul.legend")
    return tag("div.figures", key, tag("div.gallery", figures))
