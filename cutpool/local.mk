libcore_la_SOURCES += cutpool/packed.c cutpool/pool.c cutpool/selection.c cutpool/store.c \
	cutpool/extreme_points.c cutpool/solution_pool.c
check_PROGRAMS += tests/cut_pool tests/cut_selection
