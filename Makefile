# Needs Python 3.11 or later, a C++20 compiler and make. Everything else goes into .venv.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
CPP := $(shell find cpp -name '*.cpp' -o -name '*.hpp')
export PATH := $(abspath $(BIN)):$(PATH)
unexport MAKEFLAGS  # Ninja picks its own number of jobs
export PIP_DISABLE_PIP_VERSION_CHECK := 1

# The build folder is kept, so a change recompiles only what it touches.
BUILD := build/venv
EXTRA := dev
INSTALL := $(BIN)/pip install --quiet --no-build-isolation --config-settings=build-dir=$(BUILD)
# Older sanitizers cannot place their shadow memory under the widest address randomisation.
FIXED_ADDRESSES = $(shell setarch -R true 2> /dev/null && echo setarch -R)

.PHONY: demo bench test pytest sanitize fuzz compilers platforms lint format docs package wheel clean

demo: $(VENV)/installed  ## Solve the bundled example.
	$(BIN)/quasiclique solve examples/les-miserables.edges --gamma 0.9

bench: $(VENV)/installed  ## Time generated graphs, for about two minutes.
	$(BIN)/python -m benchmarks suite

# Installing, linting and fuzzing each use one core, so two steps run at a time.
ifeq ($(MAKECMDGOALS),test)
MAKEFLAGS += --jobs=2
endif
test: $(VENV)/installed-dev lint fuzz pytest  ## Check style and types, and run the tests.

pytest: $(VENV)/installed-dev
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4

compilers:  ## Have GCC 11, Clang and GCC for ARM check the vector code, if they are installed.
	bash .ci/check-compilers

# Each has an environment and a build of its own, under build/.
apart = $(MAKE) pytest VENV=build/$@/venv BUILD=build/$@/core EXTRA=test
platforms: on-gcc-11 on-clang on-avx512 on-oldest on-arm on-macos  ## Check each; about 40 minutes.
on-gcc-11:
	$(apart) CXX=g++-11
on-clang:
	$(apart) CXX=clang++
on-avx512:
	$(apart) CMAKE_ARGS=-DQC_EMULATE_AVX512=ON
on-oldest: $(VENV)/tools
	@mkdir -p build/$@
	$(BIN)/python .ci/lower-bounds.py > build/$@/pins.txt
	$(apart) PIP_CONSTRAINT=$(abspath build/$@/pins.txt)
on-arm: $(VENV)/tools
	bash .ci/check-arm $(abspath $(BIN))/python
on-macos: $(VENV)/tools
	$(BIN)/pip install --quiet ziglang
	bash .ci/check-macos $(abspath $(BIN))/python

# Python is built without sanitizers, so their runtime is loaded ahead of it. That needs GCC on Linux.
sanitize: sanitize-address sanitize-thread  ## Run a short round under sanitizers.
sanitize-address: SANITIZERS := address,undefined
sanitize-address: RUNTIME := libasan.so
sanitize-address: OPTIONS := -DQC_EMULATE_AVX512=ON
sanitize-thread: SANITIZERS := thread
sanitize-thread: RUNTIME := libtsan.so
ifneq ($(and $(filter Linux,$(shell uname)),$(findstring Free Software,$(shell $(CXX) --version))),)
compile-sanitize-%: $(VENV)/tools
	@cmake -S . -B build/sanitize-$* -G Ninja --log-level=WARNING -DQC_SANITIZE=$(SANITIZERS) \
		$(OPTIONS) -DCMAKE_BUILD_TYPE=None -DPython_EXECUTABLE=$(abspath $(BIN))/python \
		-Dnanobind_DIR=$$($(BIN)/python -m nanobind --cmake_dir)
	ninja --quiet -C build/sanitize-$*
sanitize-%: compile-sanitize-% $(VENV)/installed-dev
	$(FIXED_ADDRESSES) env ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=halt_on_error=1 \
		OPENBLAS_NUM_THREADS=1 LD_PRELOAD="$$($(CXX) -print-file-name=$(RUNTIME)) libstdc++.so.6" \
		$(BIN)/python tests/sanitized/run.py build/$@
else
sanitize-%:
	@echo "Skipped $@, which needs GCC on Linux."
endif

ROUNDS ?= 3000
SEED ?= 0
fuzz: build/fuzz-scanners $(VENV)/installed-dev  ## Feed the readers and the checker damaged files.
	build/fuzz-scanners $(ROUNDS) $(SEED)
	$(BIN)/python tests/fuzz/readers.py $(ROUNDS) $(SEED)
	$(BIN)/python tests/fuzz/proofs.py $(ROUNDS) $(SEED)

build/fuzz-scanners: tests/fuzz/scanners.cpp $(wildcard cpp/reading/*)
	@mkdir -p build
	$(CXX) -std=c++20 -O0 -g -Wall -Wextra -Werror -D_GLIBCXX_ASSERTIONS -fno-sanitize-recover=all \
		-fsanitize=address,undefined,float-cast-overflow -Icpp $(filter %.cpp,$^) -o $@

lint: docs
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@$(BIN)/clang-format --dry-run --Werror $(CPP) tests/*/*.cpp
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: $(VENV)/installed-dev  ## Build the manual in build/site. A broken link fails.
	$(BIN)/mkdocs build --strict 2> build/docs.log || { cat build/docs.log; exit 1; }

format: $(VENV)/installed-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .
	@$(BIN)/clang-format -i $(CPP) tests/*/*.cpp

package: $(VENV)/installed-dev  ## Build a wheel and an sdist, and check them outside the checkout.
	bash .ci/check-package $(abspath $(BIN))/python -Cbuild-dir=$(BUILD)

WHEEL_PYTHONS ?= python3.11 python3.12
wheel: $(VENV)/tools  ## Build manylinux wheels in dist/: one for 3.11, and one for 3.12 and later.
	$(BIN)/pip install --quiet abi3audit auditwheel patchelf
	bash .ci/build-wheels $(VENV)/tools.txt $(WHEEL_PYTHONS)

clean:
	rm -rf $(VENV) build dist src/quasiclique/_*.pyi

$(VENV)/tools: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or later is needed: make PYTHON=python3.11" \
		if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)
	@$(BIN)/python -c 'import tomllib; project = tomllib.load(open("pyproject.toml", "rb")); \
		print(*project["build-system"]["requires"], "cmake", "ninja", sep="\n")' > $@.txt
	$(BIN)/pip install --quiet --requirement $@.txt
	@touch $@

$(VENV)/installed: $(VENV)/tools CMakeLists.txt $(CPP)
	@echo "Compiling the core, which takes a minute or two the first time."
	$(INSTALL) --config-settings=cmake.define.QC_WERROR=OFF --editable .
	@touch $@

# Pip would byte-compile the dependencies' own tests, and leave out an editable package.
$(VENV)/installed-dev: $(VENV)/tools CMakeLists.txt $(CPP)
	$(INSTALL) --no-compile --config-settings=cmake.define.QC_WERROR=ON --editable '.[$(EXTRA)]'
	-$(BIN)/python -m compileall -q -j 0 -x /tests/ $(VENV)/lib src benchmarks
	cp $(BUILD)/_*.pyi src/quasiclique/
	@touch $@ $(VENV)/installed
