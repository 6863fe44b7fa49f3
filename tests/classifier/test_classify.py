import copy
import json
import random
import subprocess
import sys
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given, settings, strategies as st
from oracles import table_properties as oracle

from efx_symbolic.checker.classification import check_classification_certificate
from efx_symbolic.checker.verdict import InvalidCertificate
from efx_symbolic.classifier import NoOrder, classify, respecting_order
from efx_symbolic.classifier.properties import PROPERTIES
from efx_symbolic.cli import main
from efx_symbolic.instances.instance import Instance
from efx_symbolic.instances.valuations import Additive, BudgetAdditive, Multiplicative, Table, UnitDemand
from efx_symbolic.instances.values import EPS
from smt_models.definitions import tables as definitions
from smt_models.tables.order_search import OrderSearch


def bundles(goods):
    return [[good for good in range(goods) if mask >> good & 1] for mask in range(1 << goods)]


def proposition_a3(af, goods=6):
    """The paper's matrix says both 154 and 156 for {a, f}. Any further goods are worthless."""
    pairs = [152, 152, 153, 153, af, 152, 155, 155, 156, 155, 155, 156, 155, 156, 156]
    listed = {(): 0, **{(good,): value for good, value in enumerate([101, 102, 102, 103, 103, 104])}}
    listed.update(zip(combinations(range(6), 2), pairs, strict=True))
    return Table(tuple(listed.get(tuple(g for g in bundle if g < 6), 200) for bundle in bundles(goods)))


def instance_of(valuation):
    return Instance(("Ann",), tuple(f"g{k}" for k in range(valuation.number_of_goods)), (valuation,))


def certificate_of(valuation):
    return json.loads(json.dumps(classify(instance_of(valuation)).certificate()))


def checked(valuation):
    certificate = certificate_of(valuation)
    check_classification_certificate(certificate)
    return certificate["agents"]["Ann"]


def assert_matches_oracle(valuation):
    """Each verdict is right, checks, and stops checking when it is flipped."""
    expected = oracle.verdicts([valuation.value(bundle) for bundle in bundles(valuation.number_of_goods)])
    certificate = certificate_of(valuation)
    check_classification_certificate(certificate)
    entry = certificate["agents"]["Ann"]
    assert {name: entry[name] for name in PROPERTIES} == expected, valuation
    for name in PROPERTIES:
        entry[name] = not entry[name]
        with pytest.raises(InvalidCertificate, match=f"'Ann', {name}"):
            check_classification_certificate(certificate)
        entry[name] = not entry[name]
    return expected.items()


def test_tables_against_brute_force():
    rng = random.Random(0)
    seen = set()
    for _ in range(300):
        values = [0]
        for bundle in bundles(rng.randint(1, 3))[1:]:
            below = max(values[len(values) - (1 << good)] for good in bundle)
            values.append(max(0, below + rng.choice([-1, 0, 0, 1, 1, 2, 3, 7])))
        seen.update(assert_matches_oracle(Table(tuple(values))))
    assert len(seen) == 10


@pytest.mark.parametrize("kind", [Additive, BudgetAdditive, UnitDemand, Multiplicative])
def test_named_classes_against_brute_force(kind):
    rng = random.Random(kind.kind)
    choices = [*range(13), Fraction(1, 2), Fraction(5, 2), EPS, 2 - EPS, 1 + EPS]
    seen = set()
    for _ in range(80):
        values = tuple(kind.least + rng.choice(choices) for _ in range(rng.randint(1, 4)))
        valuation = kind(values, rng.randint(0, 30)) if kind is BudgetAdditive else kind(values)
        seen.update(assert_matches_oracle(valuation))
    assert {("non_degenerate", True), ("non_degenerate", False)} <= seen


@pytest.mark.parametrize("kind", [Additive, Multiplicative])
def test_ties_among_many_goods_against_brute_force(kind):
    rng = random.Random(1)
    seen = set()
    for _ in range(100):
        top = 3000 if kind is Additive else 60
        valuation = kind(tuple(value + rng.choice([0, 0, 0, 0, EPS]) for value in rng.sample(range(2, top), 7)))
        seen.add(expected := oracle.non_degenerate([valuation.value(bundle) for bundle in bundles(7)]))
        assert checked(valuation)["non_degenerate"] == expected
    assert seen == {True, False}


def test_large_named_valuations_are_decided_or_unknown():
    rng = random.Random(2)
    assert checked(Additive(tuple(3**k for k in range(500))))["non_degenerate"] is True
    assert checked(Additive(tuple(range(1, 5000))))["non_degenerate"] is False
    primes = [p for p in range(2, 200) if all(p % d for d in range(2, p))]
    assert checked(Multiplicative(tuple(primes)))["non_degenerate"] is True
    long = tuple(rng.getrandbits(60) for _ in range(100))
    assert "pigeonhole" in checked(Additive(long))["witnesses"]["non_degenerate"]
    unknown = certificate_of(Additive(long[:30]))
    assert "no claim about ties" in check_classification_certificate(unknown)[0]
    unknown["agents"]["Ann"]["non_degenerate"] = True
    with pytest.raises(InvalidCertificate, match="too large"):
        check_classification_certificate(unknown)


def test_both_readings_of_proposition_a3():
    printed = checked(proposition_a3(154))
    assert [printed[name] for name in PROPERTIES] == [True, True, False, True, False]
    assert len(printed["witnesses"]["nice"]["cycle"]) == 3
    assert respecting_order(proposition_a3(154)).reason.count("because") == 3
    assert checked(proposition_a3(156))["nice"] is True
    ranks = respecting_order(proposition_a3(156))
    assert oracle.respects(ranks, proposition_a3(156).values)
    assert oracle.monotone(ranks) and oracle.cancelable(ranks) and oracle.non_degenerate(ranks)


def test_the_solver_finds_orders_whatever_the_ties():
    rng = random.Random(3)
    for goods in [0, 1, 2, 3, 4, 5, 5, 5]:
        valuation = BudgetAdditive(tuple(rng.randint(0, 5) for _ in range(goods)), rng.randint(0, 9))
        values = [valuation.value(bundle) for bundle in bundles(goods)]
        ranks = OrderSearch(values).solve() if goods else respecting_order(Table((0,)))
        assert oracle.respects(ranks, values) and oracle.monotone(ranks)
        assert oracle.cancelable(ranks) and oracle.non_degenerate(ranks)


def test_without_a_cycle_the_witness_is_a_clausal_proof(monkeypatch):
    monkeypatch.setattr(OrderSearch, "shortest_forced_cycle", lambda _: ())
    certificate = certificate_of(proposition_a3(154))
    assert "not nice" in check_classification_certificate(certificate)[0]
    witness = certificate["agents"]["Ann"]["witnesses"]["nice"]
    for key, forged, message in [
        ("forced", [pair[::-1] for pair in witness["forced"]], "comparison 1 is not forced"),
        ("triples", [[[], [], []]], "triple 1"),
        ("triples", witness["triples"][1:], "step"),
    ]:
        with monkeypatch.context() as patch, pytest.raises(InvalidCertificate, match=message):
            patch.setitem(witness, key, forged)
            check_classification_certificate(certificate)


def test_a_witness_for_one_reading_fails_for_the_other():
    for af, other in [(154, 156), (156, 154)]:
        certificate = certificate_of(proposition_a3(af))
        certificate["instance"] = instance_of(proposition_a3(other)).to_json()
        with pytest.raises(InvalidCertificate, match="nice"):
            check_classification_certificate(certificate)


def test_an_order_must_be_monotone_and_cancelable():
    flat = [0] * 8
    assert definitions.is_respecting_order(flat, range(8))
    assert not definitions.is_respecting_order(flat, range(7, -1, -1))
    assert not definitions.is_respecting_order(flat, [0, 1, 2, 3, 4, 6, 5, 7])


def test_reasons_for_no_order():
    assert respecting_order(Table((0, 2, 1, 1)), goods="xy").reason.startswith("is not monotone: v({x}) = 2")
    assert respecting_order(Table((0, 0, 1, 2))).reason.startswith("is not cancelable")
    large = respecting_order(proposition_a3(156, goods=11))
    assert isinstance(large, NoOrder) and large.reason.startswith("has ties that take a search")
    assert len(respecting_order(Table(tuple(min(len(bundle), 3) for bundle in bundles(11))))) == 2048


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.sampled_from(["g0", "g1", "", "monotone"]),
    lambda inner: st.lists(inner) | st.dictionaries(st.sampled_from(["S", "T", "not", "cycle", "steps"]), inner),
    max_leaves=6,
)
SMALL = certificate_of(Table((0, 0, 1, 2)))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.data(), JUNK)
def test_a_damaged_certificate_is_refused_or_still_true(data, junk):
    place = damaged = copy.deepcopy(SMALL)
    key = data.draw(st.sampled_from(["format", "version", "agents", "agents", "agents"]))
    while isinstance(place[key], dict) and data.draw(st.integers(0, 5)):
        place = place[key]
        key = data.draw(st.sampled_from(["witnesses"] * 4 * ("witnesses" in place) + sorted(place)))
    place[key] = junk
    try:
        [line] = check_classification_certificate(damaged)
    except InvalidCertificate:
        return
    assert line.replace("no claim about ties", "degenerate") == check_classification_certificate(SMALL)[0]


def test_the_command_and_its_certificate_without_a_solver(tmp_path, capsys):
    file, out = tmp_path / "in.json", tmp_path / "out.json"
    file.write_text(json.dumps(instance_of(proposition_a3(154)).to_json()))
    assert main(["classify", str(file)]) == 0
    assert "= 154 < 155 =" in capsys.readouterr().out
    assert main(["classify", str(file), "--json", "--certificate", str(out)]) == 0
    assert json.loads(capsys.readouterr().out)["agents"]["Ann"]["nice"] is False
    code = (
        "import json, sys; sys.modules.update(z3=None, pysat=None, pysolvers=None);"
        "from efx_symbolic.checker.classification import check_classification_certificate as check;"
        "print(*check(json.load(sys.stdin)))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], input=out.read_text(), text=True)
    assert printed == "agent 'Ann': monotone, cancelable, not nice, submodular, degenerate\n"


def test_a_large_table_is_refused(tmp_path, capsys):
    file = tmp_path / "in.json"
    file.write_text(json.dumps({"Ann": {"type": "table", "values": dict.fromkeys("abcdefghijk", 1), "otherwise": 2}}))
    assert main(["classify", str(file)]) == 2
    assert "in.json: agent 'Ann': a table is classified for at most 10 goods" in capsys.readouterr().err
