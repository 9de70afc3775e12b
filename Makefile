CARGO ?= cargo
PYTHON ?= python3
VENV := $(CURDIR)/target/venv

.PHONY: demo test test-python build-tools

# Solves the example in examples/data, and draws it. The build leaves HiGHS out and is not optimized.
demo:
	$(CARGO) run --locked --profile demo --no-default-features --features cli,gis -- \
		solve examples/data/corridors.geojson --sites examples/data/airfields.csv \
		-o target/demo.html -o target/demo.svg
	@echo "Open target/demo.html in a browser to see the map."

test: build-tools
	$(CARGO) test --locked

# Builds the Python package into an environment of its own, and tests, lints and type-checks it.
test-python:
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet "./python[test]" -C build-args="--locked"
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/ruff format --no-cache --check .
	cd python && $(VENV)/bin/mypy && $(VENV)/bin/pytest

# Installs cmake and libclang if they are missing: building HiGHS takes both.
build-tools:
	@sh scripts/install-build-tools.sh
