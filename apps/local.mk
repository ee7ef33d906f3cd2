bin_PROGRAMS += coppice
coppice_SOURCES = apps/coppice/arguments.c apps/coppice/explain.c apps/coppice/main.c apps/coppice/manual.c
coppice_LDADD = libcore.la
