libcore_la_SOURCES += master/explain/proofs.c master/explain/conditions.c master/explain/explain.c \
	master/explain/statement.c master/explain/subset_lp.c master/api/explaining.c
check_PROGRAMS += tests/explain
