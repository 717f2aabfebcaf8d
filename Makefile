# Needs only make and Python 3.11 or later. Everything else is installed into .venv.

PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
PORT ?= 8000
# More than a small machine has cores, since the system tests spend much of their time waiting.
WORKERS ?= 3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: help install demo test test-lowest mutants lint bench sbom

help: ## List these targets
	@sed -n 's/^\([a-z]*\):.*## \(.*\)/make \1|\2/p' Makefile | awk -F'|' '{printf "%-14s%s\n", $$1, $$2}'

install: .venv/installed ## Install the registry as .venv/bin/elt-registry

demo: .venv/installed ## Serve a registry of fictitious beacons (PORT=8000, ELT_STATE=PT)
	@ELT_DATA_DIR="$${ELT_DATA_DIR:-.demo}" exec $(BIN)/python manage.py serve --demo --port $(PORT)

test: .venv/installed-dev ## Run the tests, on PostgreSQL if DATABASE_URL is set (ARGS=tests/codec)
	$(BIN)/python -m pytest --numprocesses=$(WORKERS) --dist=loadfile $(ARGS)

test-lowest: .venv/installed-dev ## Run the tests with each dependency at its lower bound
	$(BIN)/python -m venv --clear .venv/lowest
	sed -n '/^dependencies/,/^]/s/^ *"\(.*\)",/\1/p' pyproject.toml | sed 's/>=/==/' > .venv/lowest.txt
	sed '/^[#-]/d; s/==.*//' requirements-dev.txt >> .venv/lowest.txt
	.venv/lowest/bin/python -m pip install --quiet --requirement .venv/lowest.txt
	.venv/lowest/bin/python -m pytest $(ARGS)

mutants: .venv/installed-dev ## Check that tests notice small faults in calls, privacy and mail (ARGS=outbox)
	$(BIN)/python -m scripts.mutation_test $(ARGS)

lint: .venv/installed-dev ## Check style, types, imports and migrations
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy
	$(BIN)/python -m django makemigrations --check --dry-run --settings=tests.settings

bench: .venv/installed-dev ## Measure speed on PostgreSQL (ARGS=--help)
	$(BIN)/python -m benchmarks $(ARGS)

sbom: | $(BIN)/pip ## Write a CycloneDX bill of materials to dist/sbom.json
	@$(BIN)/python -m venv --clear --without-pip build/sbom/product
	@$(BIN)/python -m venv --without-pip build/sbom/tool
	@$(BIN)/python -m pip --python build/sbom/product install --quiet --no-compile --requirement requirements.txt
	@$(BIN)/python -m pip --python build/sbom/tool install --quiet cyclonedx-bom==7.5.0
	@mkdir -p dist
	build/sbom/tool/bin/cyclonedx-py environment build/sbom/product --pyproject pyproject.toml --output-file dist/sbom.json

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Python 3.11 or later was not found; name it with PYTHON=..."; exit 1; }
	@$(PYTHON) -m venv .venv || { echo "On Debian or Ubuntu, install python3-venv."; exit 1; }

.venv/installed: requirements.txt pyproject.toml | $(BIN)/pip
	@echo "Installing the pinned dependencies into .venv"
	@$(PIP) --requirement requirements.txt
	@$(PIP) --no-deps --editable .
	@touch $@

.venv/installed-dev: requirements-dev.txt .venv/installed
	@echo "Installing the test and lint tools into .venv"
	@$(PIP) --requirement requirements-dev.txt
	@touch $@
