# A front for the CMake presets. Each target installs what it lacks.
JOBS ?= $(shell nproc)
PYTHON := build/venv/bin/python

.PHONY: build run test lint validate bench configure clean
.NOTPARALLEL:

build: configure
	cmake --build --preset command --parallel $(JOBS)

run: build
	build/bin/shoal run examples/conical-island.toml --out build/conical-island --overwrite

test: configure build/venv/ready
	cmake --build --preset all --parallel $(JOBS)
	ctest --preset all --parallel $(JOBS)

lint: configure build/venv/ready
	scripts/install-packages lint
	scripts/lint

# Needs the measurements in $SHOAL_DATA; see docs/validation.md.
validate: build build/venv/ready
	$(PYTHON) -m validation $(CASES)

# PEER is a command to compare with; see docs/performance.md.
bench: build build/venv/ready
	cmake --build --preset bench --parallel $(JOBS)
	$(PYTHON) -m bench $(CASES) $(if $(PEER),--peer '$(PEER)')

configure:
	scripts/install-packages build
	test -e build/build.ninja || cmake --preset release

build/venv/ready: scripts/requirements.txt
	scripts/install-packages test
	python3 -m venv build/venv
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

clean:
	rm -rf build
