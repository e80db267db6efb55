PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

SECONDS ?= 300
SEED ?= 0

.PHONY: demo test portable lint docs differential fuzz clean

demo: $(VENV)/installed
	$(BIN)/metasched solve example:house --report demo.html

test: $(VENV)/installed-dev
	$(BIN)/metasched compile
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile -rs

portable: export NUMBA_CPU_NAME = generic
portable: export METASCHED_BOUNDS_CHECKS = 1
portable: $(VENV)/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 tests/encoding tests/differential
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/installed-dev
	$(BIN)/mkdocs build --strict

differential: export METASCHED_BOUNDS_CHECKS = 1
differential: $(VENV)/installed-dev
	$(BIN)/python -m tests.differential.compare --seconds $(SECONDS) --first $(SEED)

fuzz: $(VENV)/installed-dev
	$(BIN)/python -m tests.support.fuzzing --seconds $(SECONDS) --seed $(SEED)

clean:
	rm -rf $(VENV) build dist site demo.html

$(VENV)/pyvenv.cfg:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/installed
