libcore_la_SOURCES += master/explain/conditions.c master/explain/explain.c master/explain/proofs.c \
	master/explain/statement.c master/explain/subset_lp.c
check_PROGRAMS += tests/explain
