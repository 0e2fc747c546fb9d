# Each target sets up what it needs in .venv, from Python 3.11 or later and pip.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --editable
# Python does not keep bytecode where PYTHONDONTWRITEBYTECODE is set, and then starts slowly.
PRECOMPILE := $(BIN)/python -m compileall -q fanfold interp ir languages originals runtime transpile

.PHONY: replay test lint bench clean

replay: .venv/installed
	$(BIN)/fanfold replay

test: .venv/installed-dev
	$(PRECOMPILE)
	$(BIN)/pytest -n auto --maxprocesses 8

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/installed
	$(PRECOMPILE)
	$(BIN)/python -m bench $(BENCH)

clean:
	rm -rf .venv build dist

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(INSTALL) .
	$(PRECOMPILE)
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(INSTALL) '.[dev]'
	touch $@ .venv/installed
