# Every target installs what it needs first. All cargo commands use the release profile, because
# the bundled PROJ and HiGHS take minutes to compile for each profile.

CARGO_FLAGS := --release --locked
TARGET := $(or $(CARGO_TARGET_DIR),target)
ENGINE := $(TARGET)/release/hivesite$(if $(filter Windows_NT,$(OS)),.exe)
NOTICES := $(TARGET)/THIRD-PARTY-NOTICES.txt
FIRST_BUILD := scripts/first-build.sh $(TARGET)/release
VENV := .venv/bin
# PyQGIS belongs to the system's Python, not to the virtual environment.
QGIS_PYTHON ?= /usr/bin/python3
BENCH ?= quick
# For the official plug-in repository: --email ADDRESS --tracker URL --repository URL.
PLUGIN_FLAGS ?=

WINDOWS := x86_64-pc-windows-gnu
WINDOWS_ENGINE := $(TARGET)/$(WINDOWS)/release/hivesite.exe
WINDOWS_NOTICES := $(TARGET)/$(WINDOWS)/THIRD-PARTY-NOTICES.txt
WINDOWS_PACKAGE := --platform windows-x86_64 --engine $(WINDOWS_ENGINE) --notices $(WINDOWS_NOTICES)
UNDER_WINE := HIVESITE_UNDER_WINE="$(abspath $(WINDOWS_ENGINE))" scripts/with-wine.sh
# Tests of the command that need Linux's own tools around the program.
LINUX_COMMAND := swap:: a_full_disk a_read_only_folder that_sh_repeats
# Debian has two MinGW compilers, and PROJ needs the one with POSIX threads.
THREADS := $(if $(wildcard /etc/debian_version),-posix)
MINGW := CC_x86_64_pc_windows_gnu=x86_64-w64-mingw32-gcc$(THREADS) \
  CXX_x86_64_pc_windows_gnu=x86_64-w64-mingw32-g++$(THREADS) \
  CARGO_TARGET_X86_64_PC_WINDOWS_GNU_LINKER=x86_64-w64-mingw32-gcc$(THREADS)

# Environments of conda-forge's packages.
CONDA := $(TARGET)/conda

export HIVESITE_ENGINE := $(abspath $(ENGINE))
export QGIS_PYTHON

.NOTPARALLEL:
.PHONY: help build demo test lint test-rust test-report test-qgis format describe plugin dist bench venv
.PHONY: build-windows plugin-windows test-windows bench-windows test-qgis-latest lint-workflow

help:
	@echo 'make demo     plan clinics for the Sacramento sample, into plan/'
	@echo 'make test     the everyday checks; or one of lint, test-rust, test-report, test-qgis'
	@echo 'make format   format the Rust and Python sources'
	@echo 'make describe bring the QGIS forms and docs/command.md up to date with the options'
	@echo 'make build    the program, $(ENGINE)'
	@echo 'make plugin   both QGIS plug-in zips, into dist/'
	@echo 'make dist     the release archive and the plug-in zips, into dist/'
	@echo 'make bench    the quick benchmark; BENCH=--help lists the other suites'
	@echo
	@echo 'make plugin-windows     the zips of the plug-in and the command for Windows, into dist/'
	@echo 'make test-windows       test those under Wine'
	@echo 'make bench-windows      time the program under Wine beside that for Linux'
	@echo 'make test-qgis-latest   test the plug-in in the newest QGIS of conda-forge'
	@echo 'make lint-workflow      check the GitHub Actions workflow'

build:
	@scripts/setup.sh build
	@$(FIRST_BUILD)
	cargo build $(CARGO_FLAGS)

demo: build
	$(ENGINE) solve samples/sacramento-tracts.geojson --demand-field TOT_POP --id-field FIPS \
	  -p 25 -r 4km --service-rate 4/h --request-rate 0.0005/day \
	  --max-wait 50min --probability 90% --out plan
	@echo 'Open the report in a browser: $(CURDIR)/plan/report.html'

test: lint test-rust test-report test-qgis

lint: venv
	@scripts/setup.sh build lint qt
	cargo fmt --check
	$(VENV)/ruff check
	$(VENV)/ruff format --check
	$(VENV)/mypy
	$(VENV)/flake8 --select=QGS qgis-plugin/hivesite
	$(VENV)/bandit --quiet --recursive qgis-plugin/hivesite
	$(VENV)/python -m pytest qgis-plugin/qt6
	@$(FIRST_BUILD)
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings

test-rust:
	@scripts/setup.sh build gdal strace
	@$(FIRST_BUILD)
	cargo test $(CARGO_FLAGS)

test-report: build venv
	@scripts/setup.sh browser
	$(VENV)/python -m pytest tests/report

test-qgis: build
	@scripts/setup.sh gdal qgis
	$(QGIS_PYTHON) -m pytest qgis-plugin/tests

test-qgis-latest: build
	@scripts/conda-env.sh $(CONDA)/qgis qgis pytest
	QGIS_PYTHON="$(abspath $(CONDA))/qgis/bin/python" \
	  micromamba run --prefix $(CONDA)/qgis python -m pytest qgis-plugin/tests

# The Rust tests stay Linux programs, so they compile once and call GDAL as they are used to. Only
# the program that they start is the Windows one. `limits` needs ulimit, and `damage` would start
# Wine thousands of times.
test-windows: plugin-windows
	@scripts/setup.sh gdal strace
	@scripts/conda-env.sh $(CONDA)/windows --platform win-64 python=3.12 pytest
	$(UNDER_WINE) cargo test $(CARGO_FLAGS) --test command -- $(addprefix --skip ,$(LINUX_COMMAND))
	$(UNDER_WINE) cargo test $(CARGO_FLAGS) --test inputs --test roads -- --skip limits:: --skip damage::
	scripts/with-wine.sh scripts/windows-python.sh $(CONDA)/windows -m pytest tests/windows

lint-workflow:
	@scripts/conda-env.sh $(CONDA)/actionlint actionlint shellcheck
	micromamba run --prefix $(CONDA)/actionlint actionlint .github/workflows/*.yml

format: venv
	@scripts/setup.sh lint
	cargo fmt
	$(VENV)/ruff format

describe: build
	$(ENGINE) describe >$(TARGET)/description.json
	mv $(TARGET)/description.json qgis-plugin/hivesite/description.json
	$(ENGINE) describe --into docs/command.md

plugin: build
	@scripts/setup.sh python
	python3 scripts/notices.py $(NOTICES)
	python3 qgis-plugin/package.py --engine $(ENGINE) --notices $(NOTICES) --out dist $(PLUGIN_FLAGS)

dist: plugin
	python3 scripts/archive.py --engine $(ENGINE) --notices $(NOTICES) --out dist

build-windows:
	@scripts/setup.sh windows
	@scripts/first-build.sh $(TARGET)/$(WINDOWS)/release
	$(MINGW) cargo build $(CARGO_FLAGS) --target $(WINDOWS)
	scripts/check-dlls.sh $(WINDOWS_ENGINE)

plugin-windows: build-windows
	@scripts/setup.sh python
	python3 scripts/notices.py --target $(WINDOWS) $(WINDOWS_NOTICES)
	python3 qgis-plugin/package.py $(WINDOWS_PACKAGE) --out dist $(PLUGIN_FLAGS)
	python3 scripts/archive.py $(WINDOWS_PACKAGE) --out dist

bench: build
	@scripts/venv.sh benches/requirements.txt
	$(VENV)/python -m benches $(BENCH)

bench-windows: build build-windows
	@scripts/venv.sh benches/requirements.txt
	$(UNDER_WINE) $(VENV)/python -m benches wine

venv:
	@scripts/venv.sh requirements.txt
