PYTHON ?= python3
BIN := .venv/bin
OLDEST := .venv-oldest
NEWEST := .venv-newest

.PHONY: all test test-oldest test-newest lint docs check

all: .venv/installed
	$(BIN)/python run_all.py

test: .venv/installed
	$(BIN)/python -m pytest -q -n auto --maxprocesses 4

# With the oldest releases that pyproject.toml allows, which need Python 3.11 or 3.12. TESTS=... names a subset.
test-oldest: $(OLDEST)/installed
	NUMBA_CACHE_DIR="$(CURDIR)/$(OLDEST)/kernels" $(OLDEST)/bin/python -m pytest -q -n auto --maxprocesses 4 $(TESTS)

# With the newest releases that pyproject.toml allows, since a new Python may have no builds of the pinned ones.
test-newest:
	$(PYTHON) -m venv --clear $(NEWEST)
	$(NEWEST)/bin/python -m pip install --quiet --disable-pip-version-check -e '.[cluster]' $$($(PYTHON) tests/oldest.py --tools)
	NUMBA_CACHE_DIR="$(CURDIR)/$(NEWEST)/kernels" $(NEWEST)/bin/python -m pytest -q -n auto --maxprocesses 4 $(TESTS)

lint: .venv/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: .venv/installed
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --conf-dir docs . build/manual

check: .venv/installed
	$(BIN)/python run_all.py --check

.venv/installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("sifsga needs Python 3.11 or later. Name one, as in: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check $(PIP_FLAGS) -r requirements.txt
	touch $@

$(OLDEST)/installed: requirements.txt pyproject.toml tests/oldest.py
	$(PYTHON) -m venv --clear $(OLDEST)
	$(PYTHON) tests/oldest.py > $(OLDEST)/requirements.txt
	$(OLDEST)/bin/python -m pip install --quiet --disable-pip-version-check $(PIP_FLAGS) -r $(OLDEST)/requirements.txt -e .
	touch $@
