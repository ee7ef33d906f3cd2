libcore_la_SOURCES += common/model/variable.c common/plugin/pricing.c common/plugin/variables.c \
	lp/pricing/priced_node.c lp/pricing/restricted.c lp/pricing/restricted_search.c lp/pricing/round.c
libcore_la_SOURCES += master/plugin/priced_solutions.c
check_PROGRAMS += tests/pricing
libcore_la_SOURCES += common/wire/pricing.c cutgen/pricer.c
