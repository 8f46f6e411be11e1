PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-slow lint wheel-check versions-check bench

demo: .venv/installed
	@mkdir -p build
	$(BIN)/featherweight shrink examples/radios.json -o build/radios.json --certificate build/radios.cert
	$(BIN)/featherweight verify examples/radios.json build/radios.json build/radios.cert
	$(BIN)/featherweight shrink examples/backbone.csv --keep routes -o build/metrics.csv --certificate build/metrics.cert
	$(BIN)/featherweight verify examples/backbone.csv build/metrics.csv build/metrics.cert
	$(BIN)/python examples/ask_highs.py examples/depots.lp build/highs.sol
	@# An audit that finds the answer wrong exits with 1.
	$(BIN)/featherweight audit examples/depots.lp build/highs.sol || [ $$? -eq 1 ]
	$(BIN)/featherweight solve examples/depots.lp --certificate build/depots.vipr
	$(BIN)/featherweight verify examples/depots.lp build/depots.vipr

test: .venv/dev
	$(BIN)/python -m pytest -q -n 2 -m "not slow"

test-slow: .venv/dev
	$(BIN)/python -m pytest -q -n 2 -m slow

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

wheel-check: .venv/dev
	bash .ci/check-install "$(CURDIR)/$(BIN)/python"

versions-check: .venv/dev
	$(BIN)/python .ci/check-versions

bench: .venv/dev
	$(BIN)/python -m benchmarks $(TOPICS)

$(BIN)/python:
	$(PYTHON) -c "import sys; sys.exit(0 if sys.version_info >= (3, 11) else 'featherweight needs Python 3.11 or later')"
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@touch $@ .venv/installed
