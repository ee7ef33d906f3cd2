libcore_la_SOURCES += lp/entities/diving.c lp/entities/enforce.c lp/entities/reduced_costs.c \
	lp/entities/unbounded.c
EXTRA_PROGRAMS += tests/bench/curves
libtests_la_SOURCES += tests/support/entity_models.c
check_PROGRAMS += tests/branching tests/entities tests/entity_api tests/entity_files
