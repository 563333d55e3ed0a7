PYTHON ?= python3
BIN := .venv/bin

.PHONY: report test lint sample benchmarks setup

report: setup
	$(BIN)/crosst2 run --require r,julia --out reports

test: setup lint
	@sh scripts/system-packages.sh browser
	$(BIN)/pytest -n 2 --dist loadgroup

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

# The report and the screenshot that are committed.
sample: setup
	$(BIN)/crosst2 run --suite blog --require r,julia --out reports/sample
	$(BIN)/python scripts/screenshot.py docs/report.png

benchmarks: setup
	for script in benchmarks/[a-z]*.py; do $(BIN)/python $$script || exit; done

setup: .venv/installed
	@sh scripts/system-packages.sh r
	@{ test -e .venv/runtimes && $(BIN)/crosst2 doctor >/dev/null; } || $(BIN)/crosst2 setup
	@touch .venv/runtimes

.venv/installed: pyproject.toml
	@PYTHON=$(PYTHON) sh scripts/system-packages.sh venv
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@
