PYTHON := .venv/bin/python
export ARGS

.PHONY: run test setup bench soak appliance

# Read a sample page aloud, or run `livereader $(ARGS)`.
run:
	@sh tools/install.sh user
	@$(PYTHON) -m tools.first_run

# Install all that development needs.
setup:
	@sh tools/install.sh developer

test: setup
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy
	.venv/bin/lint-imports
	.venv/bin/pytest -n 4 --dist worksteal $(ARGS)

bench: setup
	$(PYTHON) -m tools.bench $(ARGS)

soak: setup
	$(PYTHON) -m tools.soak $(ARGS)

# Set a Raspberry Pi up to read from the moment that it is switched on.
appliance:
	@sh tools/install.sh appliance
	@$(PYTHON) -m tools.appliance
