libcore_la_SOURCES += lp/local/events.c lp/local/policy.c lp/local/region.c lp/local/saving.c
libcore_la_SOURCES += lp/local/steering.c lp/local/stint.c lp/local/trees.c
check_PROGRAMS += tests/local_events tests/local_trees
