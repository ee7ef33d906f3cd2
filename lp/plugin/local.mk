libcore_la_SOURCES += lp/plugin/candidates.c lp/plugin/hooks.c lp/plugin/lazy_rows.c lp/plugin/lp_access.c \
	lp/plugin/decomposition.c lp/plugin/local_cuts.c
check_PROGRAMS += tests/candidate_rules tests/decomposition tests/lost_root tests/plugin_hooks
