libcore_la_SOURCES += lp/plugin/candidates.c lp/plugin/hooks.c lp/plugin/lazy_rows.c lp/plugin/lp_access.c
check_PROGRAMS += tests/plugin_hooks
libcore_la_SOURCES += lp/plugin/local_cuts.c
libcore_la_SOURCES += cutpool/extreme_points.c cutpool/solution_pool.c lp/plugin/decomposition.c
check_PROGRAMS += tests/decomposition
check_PROGRAMS += tests/candidate_rules
