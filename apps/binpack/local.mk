noinst_LTLIBRARIES += libbinpack.la
libbinpack_la_SOURCES = apps/binpack/binpack.c apps/binpack/cutting_stock.c apps/binpack/first_fit.c \
	apps/binpack/pricing.c apps/binpack/reader.c
coppice_LDADD += libbinpack.la
check_PROGRAMS += tests/binpack
tests_binpack_LDADD = libbinpack.la $(LDADD)
