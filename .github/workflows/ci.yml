name: Build, test and package

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  # Every check, in the Debian release that the project is developed on. A program that is built
  # there also runs on more systems than one from the runner's newer Ubuntu.
  linux:
    runs-on: ubuntu-24.04
    container: rust:1-bookworm
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
      - run: make dist
      - uses: actions/upload-artifact@v4
        with:
          name: linux-x86_64-and-cross-built-windows
          path: dist/

  # The report and the plug-in are the same everywhere, so these test only the program.
  unix:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-aarch64, runner: ubuntu-24.04-arm }
          - { name: macos-arm64, runner: macos-15 }
          - { name: macos-x86_64, runner: macos-15-intel }
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - if: runner.os == 'macOS'
        run: brew install gdal
      - run: rustup default stable
      - run: make test-rust dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist/

  # The same target as the cross-build, with Windows in place of Wine.
  windows:
    runs-on: windows-2025
    timeout-minutes: 90
    defaults:
      run:
        shell: msys2 {0}
    steps:
      - uses: actions/checkout@v4
      - uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          path-type: inherit
          install: make
          pacboy: clang:p cmake:p gcc:p gdal:p make:p python:p python-pytest:p sqlite3:p
      - run: echo "LIBCLANG_PATH=$(cygpath -w /mingw64/bin)" >>"$GITHUB_ENV"
      - run: rustup default stable-x86_64-pc-windows-gnu
      - run: make test-rust dist
      - run: scripts/check-dlls.sh target/release/hivesite.exe
      - run: python3 -m pytest tests/windows
      - uses: actions/upload-artifact@v4
        with:
          name: windows-x86_64
          path: dist/

  # What `cargo install` does with Rust's default toolchain for Windows.
  windows-msvc:
    runs-on: windows-2025
    timeout-minutes: 90
    env:
      LIBCLANG_PATH: C:\Program Files\LLVM\bin
    steps:
      - uses: actions/checkout@v4
      - run: choco install --no-progress sqlite.shell
      - run: cargo test --release --locked --lib
      - run: >-
          cargo run --release --locked -- solve samples/sacramento-tracts.geojson --crs EPSG:4269
          --demand-field TOT_POP -p 20 -r 5km --out plan
