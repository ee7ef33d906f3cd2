bin_PROGRAMS += coppice
coppice_SOURCES = apps/coppice/arguments.c apps/coppice/explain.c apps/coppice/main.c apps/coppice/manual.c \
	apps/coppice/plugins.c apps/coppice/tables.c apps/process.c
coppice_LDADD = libcore.la
# A plugin that is loaded may call any function of coppice.h, so all are linked in and exported.
coppice_LDFLAGS = -export-dynamic -Wl,--whole-archive,$(builddir)/.libs/libcore.a,--no-whole-archive

include apps/cbc/local.mk
include apps/spp/local.mk
include apps/binpack/local.mk
include apps/knapsack/local.mk
include apps/routing/local.mk
