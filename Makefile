CARGO ?= cargo

.PHONY: demo test build-tools

# Solves the example in examples/data, and draws it.
demo: build-tools
	@mkdir -p target
	$(CARGO) run --release --locked -- solve examples/data/corridors.geojson \
		--sites examples/data/airfields.csv -o target/demo.html -o target/demo.svg
	@echo "Open target/demo.html in a browser to see the map."

test: build-tools
	$(CARGO) test --locked

# Installs cmake and libclang if they are missing: building HiGHS takes both.
build-tools:
	@sh scripts/install-build-tools.sh
