PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed

.PHONY: demo test lint validation benchmark

demo: $(READY)
	$(BIN)/dampwise run models/demo/study.toml

test: $(READY)
	$(BIN)/pytest

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

validation: $(READY)
	$(BIN)/python benchmarks/sensitivity.py

benchmark: $(READY)
	$(BIN)/python benchmarks/demo.py

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
