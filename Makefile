# Every target installs what it needs first. All cargo commands use the release profile, because
# the bundled PROJ takes minutes to compile for each profile.

CARGO_FLAGS := --release --locked
TARGET := $(or $(CARGO_TARGET_DIR),target)
ENGINE := $(TARGET)/release/hivesite
NOTICES := $(TARGET)/THIRD-PARTY-NOTICES.txt
VENV := .venv/bin
# PyQGIS belongs to the system's Python, not to the virtual environment.
QGIS_PYTHON ?= /usr/bin/python3
BENCH ?= quick

export HIVESITE_ENGINE := $(abspath $(ENGINE))
export QGIS_PYTHON

.NOTPARALLEL:
.PHONY: help build demo test lint test-rust test-report test-qgis format plugin dist bench venv

help:
	@echo 'make demo     plan clinics for the Sacramento sample, into plan/'
	@echo 'make test     every check; or one of lint, test-rust, test-report, test-qgis'
	@echo 'make format   format the Rust and Python sources'
	@echo 'make build    the program, $(ENGINE)'
	@echo 'make plugin   both QGIS plug-in zips, into dist/'
	@echo 'make dist     the release archive and the plug-in zips, into dist/'
	@echo 'make bench    the quick benchmark; BENCH=--help lists the other suites'

build:
	@scripts/setup.sh build
	cargo build $(CARGO_FLAGS)

demo: build
	$(ENGINE) solve samples/sacramento-tracts.geojson --demand-field TOT_POP --id-field FIPS \
	  -p 25 -r 4km --service-rate 4/h --request-rate 0.0005/day \
	  --max-wait 50min --probability 90% --out plan
	@echo 'Open the report in a browser: $(CURDIR)/plan/report.html'

test: lint test-rust test-report test-qgis

lint: venv
	@scripts/setup.sh build lint
	cargo fmt --check
	$(VENV)/ruff check
	$(VENV)/ruff format --check
	$(VENV)/mypy
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings

test-rust:
	@scripts/setup.sh build gdal
	cargo test $(CARGO_FLAGS)

test-report: build venv
	@scripts/setup.sh browser
	$(VENV)/python -m pytest tests/report

test-qgis: build
	@scripts/setup.sh gdal qgis
	$(QGIS_PYTHON) -m pytest qgis-plugin/tests

format: venv
	@scripts/setup.sh lint
	cargo fmt
	$(VENV)/ruff format

plugin: build
	@scripts/setup.sh python
	python3 scripts/notices.py $(NOTICES)
	python3 qgis-plugin/package.py --engine $(ENGINE) --notices $(NOTICES) --out dist

dist: plugin
	python3 scripts/archive.py --engine $(ENGINE) --notices $(NOTICES) --out dist

bench: build
	@scripts/venv.sh benches/requirements.txt
	$(VENV)/python -m benches $(BENCH)

venv:
	@scripts/venv.sh requirements.txt
