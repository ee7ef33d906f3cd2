libcore_la_SOURCES += common/domain/clique_extraction.c common/domain/cliques.c common/domain/domain.c \
	common/domain/explanation.c common/domain/inequalities.c common/domain/learning.c \
	common/domain/nogoods.c common/domain/rows.c common/domain/learned_packing.c
check_PROGRAMS += tests/conflicts tests/domain
EXTRA_PROGRAMS += tests/bench/propagation
