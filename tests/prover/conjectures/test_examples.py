"""The statements of examples/lemmas/true are proved with no step, and the steps that are printed run when pasted in."""

import ast
import json
import re
import textwrap
from pathlib import Path

import pytest
from tactics.methods_used import CLIENTS

from efx_symbolic.cli import main
from efx_symbolic.prover.conjectures import deciding
from efx_symbolic.prover.conjectures.decision import Wishes
from efx_symbolic.prover.conjectures.refuting import Hunt
from efx_symbolic.prover.conjectures.source import Source
from smt_models.kernel.solvers import cvc5_refutes
from smt_models.kernel.verdict import check_with_z3
from smt_models.tactics.blocks import Proof

TRUE = Path(__file__).parents[3] / "examples" / "lemmas" / "true"
FILES = {id: path for path in sorted(TRUE.glob("*.py")) for id in re.findall(r'@lemma\(\s*"(.+?)"', path.read_text())}
# All others are proved from the definitions, with no built-in result but the foundations.
FROM_THE_LIBRARY = {
    "four-two-goods": "5.1",
    "three-agents-dominated": "6.1",
    "additive-nice": "A.2/additive",
    "three-additive-complete": "three-agents",
    "little-charity": "4.1",
}


@pytest.fixture(autouse=True)
def no_hunt(monkeypatch):
    monkeypatch.setattr(Hunt, "search", lambda *_: None)


def decided(path, id, **wishes):
    source = Source.read(str(path))
    return deciding.decide(source, source.lemmas(), id, Wishes(steps=True, **wishes))


def pasted(path, id, steps):
    """The proof that the lemma's script makes once the steps stand at its end."""
    lines = Path(path).read_text().splitlines()
    functions = (node for node in ast.parse("\n".join(lines)).body if isinstance(node, ast.FunctionDef))
    end = next(node.end_lineno for node in functions if f"lemma('{id}'" in ast.unparse(node))
    Path("pasted.py").write_text("\n".join([*lines[:end], textwrap.indent(steps, "    "), *lines[end:]]))
    proof = Proof()
    Source.read("pasted.py").lemmas()[id].script(proof)
    return proof


@pytest.mark.slow
@pytest.mark.parametrize("id", FILES)
def test_a_textbook_lemma_is_proved_and_its_steps_can_be_pasted(write, id):
    decision = decided(FILES[id], id, from_definitions=id not in FROM_THE_LIBRARY)
    assert decision.attempt.checked, decision.attempt.reason
    assert all(decision.method == name for name, ids in CLIENTS.items() if id in ids)
    cited = [other for other in decision.attempt.checked.premises if not other.startswith("foundations/")]
    assert FROM_THE_LIBRARY[id] in cited if id in FROM_THE_LIBRARY else not cited
    derivation = pasted(FILES[id], id, decision.steps).derivation
    assert check_with_z3(derivation) == decision.attempt.checked
    assert all(cvc5_refutes(each) for each in derivation.obligations if isinstance(each, str))


@pytest.mark.parametrize(
    "text",
    [
        # Python's names are not those of the variables, and they hide words of the language.
        """
        @lemma("mine", "Mine")
        def mine(proof):
            agents, monotone, S1 = proof.agents("a b"), proof.profile("v"), proof.allocation("lambda")
            proof.assume(all_monotone(monotone), efx(monotone, S1), envies(monotone, S1, agents[0], S1[agents[1]]))
            proof.show(exists(goods("if"), S1[agents[1]][goods("if")[0]]) & ef1(monotone, S1))
        """,
        # The file's `additive` hides the built-in one, which the proof needs, and Python has no name for `grows`.
        """
        from fractions import Fraction as F
        (g,), (S, T) = goods("g"), bundles("S T")

        def additive(u):
            def grows(w):
                return w[EMPTY].eq(0) & forall([S, g], ~S[g] >> (w[S + g].eq(w[S] + w[as_set(g)]) & (w[S + g] >= w[S])))
            return definition(VALUATION)(grows)(u) & forall(g, u[as_set(g)] >= 0)

        @lemma("mine", "Mine")
        def mine(p):
            u = p.valuation()
            p.assume(additive(u))
            p.show(forall([S, T], (number(1, REAL) < u[S + T]) >> ((u[S] > F(1, 2)) | (u[T] - F(1, 2) > 0))))
        """,
        # The script has taken a step of its own.
        """
        @lemma("mine", "Mine")
        def mine(p):
            u, (A,), (g1,) = p.valuation(), p.bundles("A"), goods("g1")
            p.assume(monotone(u), u[A] > 0)
            p.show(exists(g1, A[g1] & forall(goods("h"), u[A - g1] <= u[A + goods("h")[0]])))
            p.have(u[EMPTY].eq(0), monotone)
        """,
    ],
)
def test_the_steps_use_the_names_that_the_function_has(write, text):
    decision = decided(write(text), "mine")
    assert check_with_z3(pasted("mine.py", "mine", decision.steps).derivation) == decision.attempt.checked


def test_from_the_definitions_a_script_may_cite_only_foundations(write):
    text = """
    @lemma("mine", "Mine")
    def mine(p):
        u = p.valuation()
        p.assume(additive(u))
        p.show(nice_cancelable(u))
        p.apply("A.2/additive")
    """
    assert decided(write(text), "mine").attempt.checked
    attempt = decided("mine.py", "mine", from_definitions=True).attempt
    assert not attempt.checked and "it cites A.2/additive, and --from-definitions allows only" in attempt.reason


@pytest.mark.slow
def test_a_found_proof_is_logged_and_checked(write, capfd):
    options = ["--json", "--steps", "--from-definitions", "--log", "log", "--jobs", "1"]
    assert main(["prove", str(TRUE / "envied_pool_pareto.py"), *options]) == 0
    result = json.loads(capfd.readouterr().out)["results"][-1]
    assert result["steps"].endswith("p.by_instances()")
    assert sorted(re.findall(r'"(foundations/.+?)"', result["steps"])) == sorted(result["uses"]) != []
    assert main(["check", "log", "--jobs", "1"]) == 0
    assert "envied-pool-pareto" in capfd.readouterr().out
