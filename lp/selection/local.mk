libcore_la_SOURCES += lp/selection/best_bound.c lp/selection/best_estimate.c lp/selection/best_projection.c \
	lp/selection/breadth_first.c lp/selection/extended_lifo.c lp/selection/least_infeasibility.c \
	lp/selection/lifo.c lp/selection/mixed.c lp/selection/percentage_error.c lp/selection/plunges.c \
	lp/selection/selection.c lp/selection/worst_bound.c
check_PROGRAMS += tests/node_selection
libtests_la_SOURCES += tests/support/ranking.c
check_PROGRAMS += tests/best_entities tests/best_solutions tests/memory_limit
