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
  # This is the `rust-version` in Cargo.toml. A later Clippy may have new warnings.
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: bash .ci/run

  dist:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A binary needs a C library at least as new as the one that built it, so this container
          # has the old glibc 2.28.
          - { name: linux, runner: ubuntu-24.04, container: "almalinux:8" }
          - { name: windows, runner: windows-latest }
          - { name: macos, runner: macos-latest, flags: --universal }
    name: dist (${{ matrix.name }})
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - if: matrix.name == 'linux'
        run: |
          dnf install --assumeyes epel-release
          dnf install --assumeyes --enablerepo powertools gcc git-core alsa-lib-devel jack-audio-connection-kit-devel
          curl --fail --silent --show-error https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          echo "$HOME/.cargo/bin" >> "$GITHUB_PATH"
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - if: matrix.name == 'macos'
        run: rustup target add x86_64-apple-darwin aarch64-apple-darwin
      - run: cargo test --locked
      - run: cargo xtask dist ${{ matrix.flags }}
      - uses: actions/upload-artifact@v6
        with:
          name: beebtone-${{ matrix.name }}
          path: target/dist/*.zip
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: [checks, dist]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      # This fails if the tag is not the version in Cargo.toml, since no archive then has the name.
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: >
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          "beebtone-${GITHUB_REF_NAME#v}"-{linux-x86_64,windows-x86_64,macos-universal}.zip
