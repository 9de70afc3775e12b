name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  version:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - name: The tag, both manifests and the changelog name one version
        run: |
          grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
          grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" python/Cargo.toml
          grep -Fx "## ${GITHUB_REF_NAME#v}" CHANGELOG.md

  test:
    needs: version
    uses: ./.github/workflows/test.yml

  wheels:
    needs: version
    strategy:
      matrix:
        system: &systems [ubuntu-24.04, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - uses: PyO3/maturin-action@v1
        with:
          manylinux: "2_28"
          args: --release --locked --manifest-path python/Cargo.toml --out dist
      - run: python -m pip install dist/*.whl
      - run: scripts/try-installed.sh routecover
      - uses: actions/upload-artifact@v4
        with:
          name: python-${{ matrix.system }}
          path: dist

  sources:
    needs: version
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - run: make build-tools packages
      - uses: actions/upload-artifact@v4
        with:
          name: python-sdist
          path: target/dist/*.tar.gz

  binaries:
    needs: version
    strategy:
      matrix:
        system: *systems
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v5
      - if: runner.os == 'Linux'
        run: make build-tools
      - run: cargo build --release --locked
      - run: scripts/archive-binary.sh target/release/routecover dist
      - uses: actions/upload-artifact@v4
        with:
          name: binary-${{ matrix.system }}
          path: dist

  publish:
    needs: [test, wheels, sources, binaries]
    runs-on: ubuntu-latest
    environment: release
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v4
        with:
          pattern: python-*
          merge-multiple: true
          path: target/python
      - uses: actions/download-artifact@v4
        with:
          pattern: binary-*
          merge-multiple: true
          path: target/binaries
      - uses: rust-lang/crates-io-auth-action@v1
        id: registry
      - name: Publish the crate, which the job "sources" has built
        # A version that is there already was published by hand, or by an earlier try of this job.
        run: |
          (cd "$RUNNER_TEMP" && cargo info "routecover@${GITHUB_REF_NAME#v}") ||
            cargo publish --locked --no-verify -p routecover
        env:
          CARGO_REGISTRY_TOKEN: ${{ steps.registry.outputs.token }}
      - uses: pypa/gh-action-pypi-publish@release/v1
        with:
          packages-dir: target/python
          skip-existing: true
      - run: |
          awk -v own="## ${GITHUB_REF_NAME#v}" '/^## / { keep = $0 == own; next } keep' CHANGELOG.md > target/notes.md
          gh release create "$GITHUB_REF_NAME" --notes-file target/notes.md target/binaries/*
        env:
          GH_TOKEN: ${{ github.token }}
