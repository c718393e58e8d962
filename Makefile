# Every target sets up what it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
# Optional folder of other people's files to check against; docs/testing.md describes it.
DATA ?= ../shared
HOT := $(shell cat tools/compiled.txt)
PIP := $(BIN)/pip install --quiet --disable-pip-version-check

.PHONY: results setup demo test lint long bench pictures clean

setup: .venv/built .venv/needs-dev

.venv/needs: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python tools/requirements.py > $@.txt
	$(PIP) --no-compile -r $@.txt
	touch $@

.venv/needs-%: .venv/needs
	$(BIN)/python tools/requirements.py $* > $@.txt
	$(PIP) -r $@.txt
	touch $@

# A stale extension would shadow an edited source file. Bytecode is made meanwhile, on a spare core.
.venv/built: .venv/needs setup.py tools/tree.py tools/compiled.txt $(HOT)
	find * -name '*.so' -delete
	$(BIN)/python -m compileall -qq -x '/(tests|mypyc?|setuptools)/|^./build' . & \
	  $(PIP) --no-deps --no-build-isolation --editable . && wait
	touch $@

demo: .venv/built
	mkdir -p out
	$(BIN)/slidesq plan examples/spiral.txt examples/comb.txt -o out/plan.json
	$(BIN)/slidesq verify out/plan.json
	$(BIN)/slidesq render out/plan.json -o out/plan.html
	@echo "To watch the plan, open file://$(CURDIR)/out/plan.html"

test: .venv/built .venv/needs-test
	$(BIN)/pytest --data=$(DATA) --numprocesses=auto --dist=worksteal

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python tools/tree.py
	MYPYPATH=build/tree $(BIN)/mypy --strict -p slidesq
	MYPYPATH=build/tree $(BIN)/mypy --strict tools benchmarks
	cd build/tree && PYTHONPATH=. ../../$(BIN)/lint-imports ../../pyproject.toml --no-cache

# The programs that open our figures, from Debian's packages.
VIEWERS := poppler-utils ipe texlive-latex-base texlive-pictures

long: setup
	which pdftoppm iperender pdflatex >/dev/null && kpsewhich tikz.sty >/dev/null || \
	  { apt-get update -qq && apt-get install -y -qq --no-install-recommends $(VIEWERS); }
	$(BIN)/pytest --data=$(DATA) --numprocesses=auto --dist=worksteal -m long

bench: setup
	$(BIN)/python benchmarks/run.py --data=$(DATA) $(ONLY)

pictures: setup
	$(BIN)/python tools/manual.py

results: setup
	rm -rf out/results
	$(BIN)/slidesq table -o out/results
	cp out/results/moves.svg out/results/lintel.svg docs/pictures/

clean:
	rm -rf .venv build dist out *.egg-info
	find . -name '*.so' -delete
