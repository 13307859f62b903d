name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  # The `rust-version` of Cargo.toml. A later Clippy may have new warnings.
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: bash .ci/run

  dist:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An older Ubuntu, since the binaries need at least the C library that built them.
          - { name: linux, runner: ubuntu-22.04 }
          - { name: windows, runner: windows-latest }
          - { name: macos, runner: macos-latest, flags: --universal }
    name: dist (${{ matrix.name }})
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - if: matrix.name == 'macos'
        run: rustup target add x86_64-apple-darwin aarch64-apple-darwin
      - run: cargo test --locked
      - run: cargo xtask dist ${{ matrix.flags }}
      - uses: actions/upload-artifact@v4
        with:
          name: beebtone-${{ matrix.name }}
          path: target/dist/*.zip
          if-no-files-found: error
