CARGO ?= cargo
PYTHON ?= python3
VENV := $(CURDIR)/target/venv
WITHOUT_HIGHS := --no-default-features --features cli,gis

.PHONY: demo test test-python test-arm test-wine book packages benchmarks build-tools

# Solves the example in examples/data, and draws it. The build leaves HiGHS out and is not optimized.
demo:
	$(CARGO) run --locked --profile demo $(WITHOUT_HIGHS) -- \
		solve examples/data/corridors.geojson --sites examples/data/airfields.csv \
		-o target/demo.html -o target/demo.svg
	@echo "Open target/demo.html in a browser to see the map."

# It never calls sudo. Where HiGHS cannot be built without that, it tests the rest.
test:
	@if sh scripts/install-build-tools.sh --no-sudo; then set -x; $(CARGO) test --locked; \
	else echo "Testing without HiGHS."; set -x; $(CARGO) test --locked $(WITHOUT_HIGHS); fi

# Builds the Python package into an environment of its own, and tests, lints and type-checks it.
test-python:
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet "./python[test]" -C build-args="--locked"
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/ruff format --no-cache --check .
	cd python && $(VENV)/bin/mypy && $(VENV)/bin/pytest

# The tests of the solver and the checker, on aarch64 under qemu. Those that start the command are skipped,
# since the system cannot start a program for ARM.
test-arm:
	scripts/cross.sh arm test $(WITHOUT_HIGHS) --no-fail-fast --lib --test engines --test structure --test planning --test proof \
		-- --skip todays_solutions --skip command::

# The tests of the pure-Rust library and command, built for Windows, under Wine.
test-wine:
	scripts/cross.sh wine test --no-default-features --features cli --no-fail-fast --tests

# The manual as a site, in target/book. It takes mdBook.
book:
	mdbook build

packages:
	scripts/check-packages.sh

# Measures everything anew, and rewrites the tables of docs/method/benchmarks.md.
benchmarks:
	$(PYTHON) scripts/benchmark-data.py target/networks
	$(PYTHON) scripts/benchmark-tables.py

# Installs cmake and libclang if they are missing, with sudo if need be: building HiGHS takes both.
build-tools:
	@sh scripts/install-build-tools.sh
