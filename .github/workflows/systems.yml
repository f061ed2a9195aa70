name: Systems and toolchains

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  # A new beta can break us with no change here.
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  kernel:
    strategy:
      fail-fast: false
      matrix:
        # The first is the oldest that we support.
        rust: ["1.95", stable, beta]
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.rust }}
    steps:
      - uses: actions/checkout@v4
        with:
          # The script has Cargo clone this checkout.
          fetch-depth: 0
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component rust-src
      - run: .ci/kernel

  bundles:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A bundle needs a C library at least as new as that of the system that made it.
          - { os: ubuntu-22.04, name: ssr-linux, ending: tar.gz, starter: ssr }
          - { os: macos-latest, name: ssr-macos, ending: tar.gz, starter: ssr }
          - { os: macos-15-intel, name: ssr-macos-intel, ending: tar.gz, starter: ssr }
          - { os: windows-latest, name: ssr-windows, ending: zip, starter: ssr.cmd }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 150
    env:
      NAME: ${{ matrix.name }}
      ENDING: ${{ matrix.ending }}
      STARTER: ${{ matrix.starter }}
    steps:
      - uses: actions/checkout@v4
      - uses: astral-sh/setup-uv@v6
      - name: Rust, and a Python that can be moved
        run: |
          rustup toolchain install stable --profile minimal --component rust-src
          rustup default stable
          uv python install 3.12
          echo "SSR_PYTHON=$(uv python find --managed-python 3.12)" >> "$GITHUB_ENV"
      - name: The README's first command
        run: |
          "$SSR_PYTHON" tests/first_command.py cargo run --release -- lab
      - name: The README's second command
        run: cargo test --workspace
      - name: The bundles
        run: |
          mkdir bundles
          cargo run --release -- bundle "bundles/$NAME.$ENDING"
          cargo run --release -- bundle --polars "bundles/$NAME-polars.$ENDING"
      - name: The tour from each, unpacked elsewhere, as on a computer with no linker
        env:
          SSR_LINKER: rust
        run: |
          place="$RUNNER_TEMP/Cours é"
          for archive in bundles/*; do
            mkdir "$place"
            if [[ $ENDING == zip ]]; then unzip -q "$archive" -d "$place"; else tar -xzf "$archive" -C "$place"; fi
            "$place/ssr/$STARTER" doctor
            "$place/ssr/$STARTER" run notebooks/start-here.ipynb
            if [[ $archive == *-polars.* ]]; then "$place/ssr/$STARTER" run notebooks/polars.ipynb; fi
            rm -rf "$place"
          done
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: bundles/
          compression-level: 0
          retention-days: 7

  release:
    # A system whose bundles failed has uploaded none, and does not hold back the others.
    if: ${{ startsWith(github.ref, 'refs/tags/') && !cancelled() }}
    needs: bundles
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: ssr-*
          merge-multiple: true
      - name: Attach the bundles, with their checksums
        run: |
          sha256sum ssr-* > SHA256SUMS
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" --clobber ssr-* SHA256SUMS
