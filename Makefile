# make            the program and the libraries, in build/
# make demo       the paper's two dividers beside its measurements
# make test       the tests (docs/development.md has the other checks)
# make install    under PREFIX, within DESTDIR
# make deb        a Debian package, in build/

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
# Debian's own Python, which sees Debian's packages.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)

# Where that Python looks under PREFIX; failing that, the usual place.
FIND_PYTHONDIR := import site, sys; lib = sys.argv[1].rstrip("/") + "/lib"; \
    print(*[folder for folder in site.getsitepackages() if folder.startswith(lib)][:1] \
    or ["%s/python%d.%d/site-packages" % (lib, *sys.version_info[:2])])
PYTHONDIR ?= $(or $(shell $(PYTHON) -c '$(FIND_PYTHONDIR)' '$(PREFIX)' 2>/dev/null),$(PREFIX)/lib/python3/dist-packages)

VERSION := $(shell sed -n 's/.*define BAGLEY_VERSION "\(.*\)"/\1/p' include/bagley/bagley.h)
SONAME := libbagley.so.$(firstword $(subst ., ,$(VERSION)))

KLU_CFLAGS ?= -isystem /usr/include/suitesparse
DEPENDENCY_CFLAGS ?= $(shell $(PKG_CONFIG) --cflags gsl 2>/dev/null) $(KLU_CFLAGS)
DEPENDENCY_LIBS ?= $(shell $(PKG_CONFIG) --libs gsl 2>/dev/null) -lklu -lsleef -ldl -lm -pthread

PREPROCESS := -std=c11 -D_POSIX_C_SOURCE=200809L -Iinclude -Isrc -I$(BUILD) $(DEPENDENCY_CFLAGS) $(CPPFLAGS)
# Tables leave their trailing fields zero on purpose, and no vector is passed between files by value.
WARNINGS := -Wall -Wextra -Wconversion -Wno-missing-field-initializers -Wno-psabi
COMPILE = $(CC) $(PREPROCESS) $(WARNINGS) -fPIC -fvisibility=hidden -fno-math-errno -pthread -MMD -MP $(CFLAGS)

LIBRARY_SOURCES := $(filter-out src/cli/%,$(wildcard src/*/*.c))
LIBRARY_OBJECTS := $(LIBRARY_SOURCES:%.c=$(BUILD)/%.o)
PROGRAM_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard src/cli/*.c))
ifneq ($(filter x86_64% amd64%,$(shell $(CC) -dumpmachine)),)
LIBRARY_OBJECTS += $(BUILD)/src/kernel/kernel-avx2.o
endif

ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS))$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)
endif

.PHONY: all demo test bench fuzz install uninstall dist deb clean print-flags
.DELETE_ON_ERROR:

all: $(BUILD)/bagley $(BUILD)/libbagley.a $(BUILD)/libbagley.so

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -c $< -o $@

$(BUILD)/src/kernel/kernel-avx2.o: src/kernel/kernel.c
	@mkdir -p $(@D)
	@echo "CC $< (AVX2)"
	@$(COMPILE) -DBG_KERNEL_AVX2 -mavx2 -mfma -ffp-contract=fast -c $< -o $@

$(BUILD)/src/plot/write.o: $(BUILD)/page.js.inc
$(BUILD)/page.js.inc: src/plot/page.js
	@mkdir -p $(@D)
	@od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@

$(BUILD)/libbagley.a: $(LIBRARY_OBJECTS)
	@echo "AR $@"
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/libbagley.so: $(LIBRARY_OBJECTS)
	@echo "LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) $^ $(DEPENDENCY_LIBS) -o $@
	@ln -sf libbagley.so $(BUILD)/$(SONAME)

# Loading GSL and KLU would be a quarter of a small run, so they are linked in where their archives allow.
PROGRAM_LIBS ?= -Wl,-Bstatic -lgsl -lgslcblas -lklu -lamd -lcolamd -lbtf -lsuitesparseconfig -Wl,-Bdynamic \
    -lsleef -ldl -lm -pthread
$(BUILD)/bagley: $(PROGRAM_OBJECTS) $(BUILD)/libbagley.a
	@echo "LD $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(PROGRAM_LIBS) -o $@ 2>/dev/null || $(CC) $(CFLAGS) $(LDFLAGS) $^ $(DEPENDENCY_LIBS) -o $@

demo: $(BUILD)/bagley
	@scripts/demo $(BUILD)/bagley $(BUILD)/demo

bench: $(BUILD)/bagley $(BUILD)/libbagley.so
	$(PYTHON) scripts/bench/bench.py $(BUILD)/bagley $(BENCH)

-include tests/tests.mk

HEADERS := bagley/bagley.h bagley/status.h
EXAMPLES := $(wildcard netlists/*.cir netlists/*.sch netlists/*/*.cir data/*.csv) data/README.md
PACKAGE := $(wildcard src/python/bagley/*.py) src/python/bagley/py.typed

install: all
	install -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(LIBDIR)/pkgconfig' '$(DESTDIR)$(INCLUDEDIR)/bagley' \
	    '$(DESTDIR)$(DATADIR)/man/man1' $(foreach d,$(sort $(dir $(EXAMPLES))),'$(DESTDIR)$(DATADIR)/bagley/$(d)')
	install -m 755 $(BUILD)/bagley '$(DESTDIR)$(BINDIR)/bagley'
	install -m 644 $(BUILD)/libbagley.a '$(DESTDIR)$(LIBDIR)/libbagley.a'
	install -m 755 $(BUILD)/libbagley.so '$(DESTDIR)$(LIBDIR)/libbagley.so.$(VERSION)'
	ln -sf libbagley.so.$(VERSION) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libbagley.so'
	install -m 644 $(HEADERS:%=include/%) '$(DESTDIR)$(INCLUDEDIR)/bagley'
	install -m 644 docs/bagley.1 '$(DESTDIR)$(DATADIR)/man/man1/bagley.1'
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|; s|@VERSION@|$(VERSION)|' \
	    src/api/bagley.pc.in >'$(DESTDIR)$(LIBDIR)/pkgconfig/bagley.pc'
	for f in $(EXAMPLES); do install -m 644 $$f '$(DESTDIR)$(DATADIR)/bagley/'$$f || exit; done
	install -D -m 755 scripts/demo '$(DESTDIR)$(DATADIR)/bagley/scripts/demo'
	install -D -m 644 src/cli/bagley.bash '$(DESTDIR)$(DATADIR)/bash-completion/completions/bagley'
	install -D -m 644 -t '$(DESTDIR)$(PYTHONDIR)/bagley' $(PACKAGE)
	ln -sfr '$(DESTDIR)$(LIBDIR)/libbagley.so.$(VERSION)' '$(DESTDIR)$(PYTHONDIR)/bagley/$(SONAME)'

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/bagley' $(foreach f,$(HEADERS),'$(DESTDIR)$(INCLUDEDIR)/$(f)') \
	    $(foreach f,libbagley.a libbagley.so $(SONAME) libbagley.so.$(VERSION) pkgconfig/bagley.pc,'$(DESTDIR)$(LIBDIR)/$(f)') \
	    $(foreach f,man/man1/bagley.1 bash-completion/completions/bagley bagley/scripts/demo $(EXAMPLES:%=bagley/%), \
	        '$(DESTDIR)$(DATADIR)/$(f)')
	rm -rf '$(DESTDIR)$(PYTHONDIR)/bagley'
	-cd '$(DESTDIR)$(DATADIR)' && rmdir bagley/netlists/*/ bagley/netlists bagley/data bagley/scripts bagley
	-rmdir '$(DESTDIR)$(INCLUDEDIR)/bagley'

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/bagley-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --exclude=__pycache__ \
	    --transform 's|^|bagley-$(VERSION)/|' Makefile README.md src include netlists tests data scripts docs

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR='$(abspath $(BUILD))/deb/root' PREFIX=/usr PYTHONDIR=/usr/lib/python3/dist-packages \
	    LIBDIR=/usr/lib/$(shell $(CC) -print-multiarch)
	scripts/pack-deb $(BUILD)/deb/root $(VERSION) $(BUILD)

clean:
	rm -rf $(BUILD)

print-flags:
	@echo $(PREPROCESS)

-include $(LIBRARY_OBJECTS:.o=.d) $(PROGRAM_OBJECTS:.o=.d)
