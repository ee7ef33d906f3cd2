noinst_LTLIBRARIES += libknapsack.la
libknapsack_la_SOURCES = apps/knapsack/knapsack.c apps/knapsack/packing.c apps/knapsack/plugin.c \
	apps/knapsack/reader.c apps/knapsack/relaxation.c apps/knapsack/swaps.c apps/knapsack/tabu.c
coppice_LDADD += libknapsack.la

check_PROGRAMS += tests/knapsack
tests_knapsack_LDADD = libknapsack.la $(LDADD)
