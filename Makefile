PYTHON ?= python3
CORES ?= all
VENV ?= .venv
EXTRAS ?= test

KERNEL := CMakeLists.txt $(wildcard imlcs/engine/native/*pp)

.PHONY: install run test test-slurm clean

install: $(VENV)/.installed-$(EXTRAS)

run: install
	$(VENV)/bin/imlcs run --cores $(CORES) $(ARGS)

# Many tests start a process, each of which would compile the package again without cached bytecode.
test: install
	PYTHONDONTWRITEBYTECODE= $(VENV)/bin/python -m pytest -n auto --dist worksteal $(ARGS)

test-slurm:
	$(MAKE) install EXTRAS=slurm
	tests/slurm/with-slurm tests/slurm/compare $(VENV)/bin/imlcs

clean:
	rm -rf $(VENV) build

# The install is editable, so only the kernel and the dependencies call for a new one.
$(VENV)/.installed-$(EXTRAS): pyproject.toml $(KERNEL)
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("imlcs needs Python 3.11 or later: try make PYTHON=python3.12")'
	test -x $(VENV)/bin/pip || $(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[test,$(EXTRAS)]'
	touch $(VENV)/.installed-test $@
