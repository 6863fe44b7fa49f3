PYTHON ?= python3

.PHONY: verify test quick long lint logs coq frontier

verify: .venv/installed
	.venv/bin/efx verify four-agents

test: .venv-test/installed
	.venv-test/bin/pytest -q -n 2 --dist loadgroup -m "not long"

long: .venv-test/installed
	.venv-test/bin/pytest -q -n 2 --dist loadgroup -m long

quick: .venv-test/installed
	.venv-test/bin/pytest -q -n 2 --dist loadgroup -m "not slow"

lint: .venv-test/installed
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy
	.venv-test/bin/lint-imports --no-cache --no-logo

coq:
	coq/check

# Together these hold every built-in statement.
logs: .venv/installed
	.venv/bin/efx verify --log proofs_log/paper
	.venv/bin/efx verify n-minus-3 --log proofs_log/n-minus-3
	.venv/bin/efx verify search --log proofs_log/search
	.venv/bin/efx verify five-agents $$(.venv/bin/efx list foundations | grep -o '^foundations/[^ ]*') \
	  --log proofs_log/five-agents

SIZES = monotone-3x7 monotone-4x8 monotone-5x9 nice-4x9

# Interrupt it at any time: the finished shapes stay in frontier/.pieces.
frontier: $(SIZES:%=frontier/efx-%.json)
	.venv/bin/efx check frontier

frontier/efx-%.json: | .venv/installed
	mkdir -p frontier
	set -- $(subst x, ,$(subst -, ,$*)); \
	  .venv/bin/efx search --class $$1 --agents $$2 --goods $$3 --resume frontier/.pieces --certificate $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	.venv/bin/pip install -q -e .
	touch $@

.venv-test/installed: pyproject.toml
	$(PYTHON) -m venv .venv-test
	.venv-test/bin/pip install -q -e ".[test,lint]"
	touch $@
