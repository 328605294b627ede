# Included by the Makefile. CK_RUN_SUITE=sweep runs one folder's tests.

TEST_SOURCES := $(filter-out tests/fuzz/%,$(wildcard tests/*.c tests/*/*.c))
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)

$(TEST_OBJECTS): WARNINGS := -Wall -Wno-psabi -Itests

# Wrapping the allocator lets a test fail each allocation in turn.
$(BUILD)/run-tests: $(TEST_OBJECTS) $(BUILD)/libbagley.a
	@echo "LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -Wl,--wrap=calloc,--wrap=realloc $^ $(shell $(PKG_CONFIG) --libs check 2>/dev/null) \
	    $(DEPENDENCY_LIBS) -lsuitesparseconfig -o $@

# The example in the manual, built against the public header and the shared library alone.
$(BUILD)/example: docs/api.md $(BUILD)/libbagley.so
	@echo "CC the example in $<"
	@sed -n '/^```c$$/,/^```$$/{/^```/!p;}' $< >$@.c
	@$(CC) -std=c11 -Wall -Wextra $(CFLAGS) $(LDFLAGS) -Iinclude $@.c -L$(BUILD) -lbagley -lm -Wl,-rpath,'$$ORIGIN' -o $@

# A program written against the first release, with that release's header and with today's.
$(BUILD)/release-program: HEADER_FOLDER := tests/release/1.0/include
$(BUILD)/release-program-rebuilt: HEADER_FOLDER := include
$(BUILD)/release-program $(BUILD)/release-program-rebuilt: tests/release/1.0/program.c $(BUILD)/libbagley.so
	@echo "CC $@"
	@$(CC) -std=c11 -Wall $(CFLAGS) $(LDFLAGS) -I$(HEADER_FOLDER) $< -L$(BUILD) -lbagley -lm -Wl,-rpath,'$$ORIGIN' -o $@

.PHONY: test-c test-python
test: test-c
test-c: $(addprefix $(BUILD)/,run-tests bagley example release-program release-program-rebuilt)
	$(BUILD)/run-tests

# The package finds its library only in build/, and cannot load one with sanitizers.
ifeq ($(BUILD)$(CK_RUN_SUITE)$(findstring -fsanitize,$(CFLAGS)),build)
test: test-python
endif
test-python: $(BUILD)/bagley $(BUILD)/libbagley.so
	PYTHONPATH=src/python $(PYTHON) -B tests/python/test_bagley.py
	PYTHONPATH=src/python $(PYTHON) -B tests/release/1.1/program.py

FUZZ_SECONDS ?= 60
FUZZ_TARGETS ?= spice qucs touchstone spots gerber drills
FUZZ_CFLAGS := -O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all

$(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/%.o $(BUILD)/libbagley.a
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ $(DEPENDENCY_LIBS) -o $@

fuzz: $(BUILD)/bagley
	$(MAKE) CC=clang BUILD=$(BUILD)/fuzz CFLAGS='$(FUZZ_CFLAGS)' $(FUZZ_TARGETS:%=$(BUILD)/fuzz/fuzz-%)
	scripts/fuzz $(BUILD) $(FUZZ_SECONDS) $(FUZZ_TARGETS)

-include $(TEST_OBJECTS:.o=.d)
