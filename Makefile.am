ACLOCAL_AMFLAGS = -I build-aux

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir) -I$(srcdir)/include \
	$(MPI_CFLAGS) $(CLP_CFLAGS) $(ZLIB_CFLAGS) $(JANSSON_CFLAGS) $(MICROHTTPD_CFLAGS) $(CMOCKA_CFLAGS) \
	-DSAMPLE_DIR='"$(SAMPLE_DIR)"' -DSOURCE_DIR='"$(abs_srcdir)"'
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -fno-math-errno \
	-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)
AM_CXXFLAGS = -std=c++14 -fvisibility=hidden -Wall -Wextra $(WERROR)

# The program and the tests link the core directly; libcoppice is the same code with only coppice.h visible.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =
libcore_la_LIBADD = $(MPI_LIBS) $(CLP_LIBS) $(ZLIB_LIBS) $(JANSSON_LIBS) $(MICROHTTPD_LIBS) -lm

lib_LTLIBRARIES = libcoppice.la
libcoppice_la_SOURCES =
libcoppice_la_LIBADD = libcore.la

bin_PROGRAMS =
dist_bin_SCRIPTS =
check_PROGRAMS =
EXTRA_PROGRAMS =
BUILT_SOURCES =
MOSTLYCLEANFILES =

# A test named tests/NAME is built from tests/NAME.c.
check_LTLIBRARIES = libtests.la
libtests_la_SOURCES = tests/support/checked_solve.c tests/support/enumerate.c tests/support/random_model.c
LDADD = libtests.la libcore.la $(CMOCKA_LIBS)

include apps/local.mk
include common/base/local.mk
include common/domain/local.mk
include common/entities/local.mk
include common/formats/local.mk
include common/model/local.mk
include common/options/local.mk
include common/plugin/local.mk
include common/presolve/local.mk
include common/symmetry/local.mk
include common/transport/local.mk
include common/wire/local.mk
include cutgen/local.mk
include cutpool/local.mk
include lp/local.mk
include lp/engine/local.mk
include lp/engine/dense/local.mk
include lp/engine/sparse/local.mk
include lp/heuristics/local.mk
include master/local.mk
include tests/fuzz/local.mk
include treemanager/local.mk

include install.mk

# `make check` runs the tests that are programs; scripts/test runs the scripts as well.
TESTS = $(check_PROGRAMS)

.PHONY: benchmarks program test-programs
benchmarks: $(EXTRA_PROGRAMS)
program: $(BUILT_SOURCES)
	$(MAKE) $(AM_MAKEFLAGS) coppice
test-programs: all
	$(MAKE) $(AM_MAKEFLAGS) $(check_LTLIBRARIES) $(check_PROGRAMS)
