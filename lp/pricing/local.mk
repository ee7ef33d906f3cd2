libcore_la_SOURCES += lp/pricing/priced_node.c lp/pricing/restricted.c lp/pricing/restricted_search.c lp/pricing/round.c
check_PROGRAMS += tests/pricing
