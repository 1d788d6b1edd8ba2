PYTHON := .venv/bin/python
export ARGS

TYPES := types-linux types-win32 types-darwin

.PHONY: run test setup accuracy bench soak arm windows appliance $(TYPES)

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
	@$(MAKE) --no-print-directory -j3 $(TYPES)
	.venv/bin/lint-imports
	.venv/bin/pytest -n 4 --dist worksteal $(ARGS)

# The package's types on each system. The tools run only on Linux.
$(TYPES): types-%:
	.venv/bin/mypy --platform $* --cache-dir .mypy_cache/$* $(if $(filter linux,$*),,livereader)

# Score the layout on made pages, or on the folders of labelled pictures in ARGS.
accuracy: setup
	OPENBLAS_NUM_THREADS=1 $(PYTHON) -m tools.accuracy $(ARGS)

bench: setup
	$(PYTHON) -m tools.bench $(ARGS)

soak: setup
	$(PYTHON) -m tools.soak $(ARGS)

# Run the aarch64 wheels under qemu, as a Pi 4 and a Pi 5, and compare with this processor.
arm: setup
	@sh tools/install.sh arm
	$(PYTHON) -m tools.arm.check $(ARGS)

# Use the reader under Wine, with the Windows builds of Python and of the wheels.
windows: setup
	@sh tools/install.sh windows
	$(PYTHON) -m tools.windows.check $(ARGS)

# Set a Raspberry Pi up to read from the moment that it is switched on.
appliance:
	@sh tools/install.sh appliance
	@$(PYTHON) -m tools.appliance
