# `make demo` and `make test` install what they need into .venv.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST_FLAGS := -q -n auto --maxprocesses 4 --dist loadfile
PYTEST := $(BIN)/pytest $(PYTEST_FLAGS)
LOWEST := .venv/lowest
PINNED := pyproject.toml constraints.txt

.PHONY: install demo test test-lowest lint

install: .venv/has-crewroute

demo: .venv/has-crewroute
	$(BIN)/crewroute demo

# Kernels check no bounds in use, so the tests run with the checks on.
test: .venv/has-test .venv/has-osrm
	NUMBA_BOUNDSCHECK=1 $(PYTEST)

# In an environment of its own, with each dependency at its lower bound in pyproject.toml.
test-lowest: .venv/has-lowest
	$(LOWEST)/bin/pytest $(PYTEST_FLAGS)

lint: .venv/has-lint .venv/has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-crewroute: $(PINNED) | $(BIN)/pip
	$(PIP) --constraint constraints.txt --editable .
	touch $@

.venv/has-test .venv/has-lint .venv/has-benchmarks: .venv/has-%: $(PINNED) | $(BIN)/pip
	$(PIP) --constraint constraints.txt --editable '.[$*]'
	touch $@

.venv/has-lowest: pyproject.toml | .venv/has-osrm
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -n '/^dependencies/,/^]/s/^ *"\([a-z0-9-]*\).*>=\([a-z0-9.]*\).*/\1==\2/p' $< >$(LOWEST)/bounds.txt
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/bounds.txt --editable '.[test]'
	ln -s ../osrm $(LOWEST)/osrm
	touch $@

# Only OSRM's programs are used, so the wheel for another Python will do. Without them, their tests skip.
.venv/has-osrm: | $(BIN)/pip
	-$(PIP) --upgrade --target .venv/osrm --python-version 3.12 --only-binary :all: --no-deps \
		osrm-bindings==26.10.0 && touch $@
