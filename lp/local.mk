libcore_la_SOURCES += \
	lp/cutting.c lp/debug.c lp/handoff.c lp/incumbent.c lp/node_loop.c lp/objective.c lp/path.c lp/pausing.c lp/pure_lp.c \
	lp/news.c lp/relaxation.c lp/restart.c lp/search.c lp/tailing_off.c lp/tenancy.c lp/worker.c \
	lp/ramp/errands.c lp/ramp/race.c lp/ramp/scout.c \
	lp/branch/branch.c lp/branch/history.c lp/branch/object.c lp/branch/reliability.c \
	lp/rules/orbits.c lp/rules/probing.c lp/rules/reduced_costs.c lp/rules/rules.c \
	lp/tree/annex.c lp/tree/node.c lp/tree/queue.c lp/tree/subtree.c \
	lp/branch/candidates.c lp/branch/chooser.c lp/branch/exclusion.c lp/branch/scores.c \
	lp/branch/structure.c lp/conflicts/conflicts.c lp/conflicts/dual_proof.c lp/conflicts/resolution.c \
	lp/knowledge.c lp/sharing.c lp/tree/footprint.c
check_PROGRAMS += tests/tree
check_PROGRAMS += tests/interleavings tests/search tests/search_parts
EXTRA_PROGRAMS += tests/bench/nodes tests/bench/open_nodes
tests_bench_open_nodes_LDFLAGS = -Wl,--wrap=warm_start_create,--wrap=free
include lp/plugin/local.mk

include lp/selection/local.mk
include lp/local/local.mk
include lp/entities/local.mk
include lp/pricing/local.mk
