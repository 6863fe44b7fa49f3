# The public names. `__init__.py` reads this list, and imports each name on first use.

from .checker.report import Check as Check, CheckedCertificate as CheckedCertificate, CheckedResult as CheckedResult
from .classifier import Classification as Classification, Properties as Properties, classify as classify
from .explorer import SearchResult as SearchResult, search as search
from .instances.instance import Instance as Instance
from .instances.readers import InputWarning as InputWarning, load_instance as load_instance
from .instances.valuations import (
    Additive as Additive,
    BudgetAdditive as BudgetAdditive,
    Multiplicative as Multiplicative,
    Table as Table,
    UnitDemand as UnitDemand,
)
from .instances.values import EPS as EPS, EpsPolynomial as EpsPolynomial
from .pictures import graph as graph
from .pictures.report import Report as Report, report as report
from .prover.checking import check as check
from .prover.conjectures.proving import Refutation as Refutation, prove as prove
from .prover.explanation import (
    Explanation as Explanation,
    Summary as Summary,
    explain as explain,
    list_statements as list_statements,
)
from .prover.logs.exporting import export as export
from .prover.results import Result as Result, Verification as Verification
from .prover.verification import verify as verify
from .runtime.errors import InputError as InputError
from .solver import Improvement as Improvement, Solution as Solution, Step as Step, improve as improve
from .solver.auditing import Audit as Audit, Violation as Violation, audit as audit
from .solver.best.choosing import solve as solve
from .solver.reporting.certifying import allocation_certificate as allocation_certificate
from .solver.reporting.results import Optimality as Optimality
from .solver.reporting.welfare import EpsRatio as EpsRatio, Welfare as Welfare
