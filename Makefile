PYTHON ?= python3
BIN := .venv/bin
UV := .tools/bin/uv

.PHONY: report test test-slow lint docs manual benchmark test-slurm

report: .venv/.installed
	BATHTUB_PROGRESS=brief $(BIN)/snakemake --cores 8 --rerun-incomplete
	@echo "The report is $(CURDIR)/report/index.html"

test: .venv/.installed
	$(BIN)/pytest -n 2 --dist loadfile -m "not slow"

test-slow: .venv/.installed
	$(BIN)/pytest -n 2 --dist loadfile -m slow

docs: .venv/.installed
	$(BIN)/sphinx-build --quiet --fail-on-warning --nitpicky --fresh-env docs docs/_site

manual: .venv/.installed
	$(BIN)/python docs/tools/refresh.py

lint: .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakemake --lint

# The other libraries pin older versions of pandas, so they get an environment of their own.
benchmark: .venv/.installed
	$(UV) venv --quiet --allow-existing --python $(PYTHON) .tools/peers
	$(UV) pip install --quiet --python .tools/peers --compile-bytecode --reinstall-package bathtub . surpyval reliability lifelines
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MPLBACKEND=agg .tools/peers/bin/python benchmarks/peers.py
	.tools/peers/bin/python benchmarks/growth.py
	$(BIN)/python benchmarks/log_growth.py
	$(BIN)/python benchmarks/waiting.py

test-slurm: $(UV)
	$(UV) sync --quiet --frozen --python $(PYTHON) --extra slurm
	bash tests/slurm/run.sh

.venv/.installed: pyproject.toml uv.lock | $(UV)
	$(UV) sync --quiet --frozen --inexact --python $(PYTHON)
	@touch $@

# uv lives in a small environment inside the project, so nothing is installed on the machine.
$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/pip install --quiet uv
