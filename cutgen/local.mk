libcore_la_SOURCES += cutgen/generator.c cutgen/ranking.c cutgen/lp_view.c cutgen/round.c \
	cutgen/plugin_separation.c cutgen/separation.c cutgen/variable_bounds.c \
	cutgen/separators/clique.c cutgen/separators/conflict_graph.c cutgen/separators/cover.c \
	cutgen/separators/flow_cover.c cutgen/separators/gomory.c cutgen/separators/implied_bound.c \
	cutgen/separators/mir.c cutgen/separators/odd_cycle.c cutgen/separators/path_mixing.c \
	cutgen/separators/cutset.c cutgen/separators/network.c \
	cutgen/separators/paths.c cutgen/separators/sos.c cutgen/separators/zero_half.c \
	cutgen/strengthener/dicut.c cutgen/strengthener/draft.c cutgen/strengthener/flow.c \
	cutgen/strengthener/knapsack.c \
	cutgen/strengthener/lifted_cover.c cutgen/strengthener/rounding.c cutgen/strengthener/strengthener.c \
	cutgen/pricer.c
libtests_la_SOURCES += tests/support/cut_loop.c
check_PROGRAMS += tests/generator tests/separators
EXTRA_PROGRAMS += tests/bench/cuts
