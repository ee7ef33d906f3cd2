libcore_la_SOURCES += \
	common/presolve/analysis.c \
	common/presolve/debug.c common/presolve/matrix.c \
	common/presolve/operations.c \
	common/presolve/postsolve.c \
	common/presolve/presolve.c \
	common/presolve/problem.c \
	common/presolve/reductions/bounds.c \
	common/presolve/reductions/clique_merging.c \
	common/presolve/reductions/coefficients.c \
	common/presolve/reductions/compensation.c \
	common/presolve/reductions/components.c \
	common/presolve/reductions/dominated_columns.c \
	common/presolve/reductions/dominated_rows.c \
	common/presolve/reductions/doubletons.c \
	common/presolve/reductions/dual_fixing.c \
	common/presolve/reductions/implied_free.c \
	common/presolve/reductions/implied_integers.c \
	common/presolve/reductions/parallel_columns.c \
	common/presolve/reductions/parallel_rows.c \
	common/presolve/reductions/probing.c \
	common/presolve/reductions/rows.c \
	common/presolve/reductions/singleton_columns.c \
	common/presolve/reductions/sparsify.c \
	common/presolve/snapshot.c
check_PROGRAMS += tests/presolve tests/presolve_cases
libtests_la_SOURCES += tests/support/presolve_models.c
EXTRA_PROGRAMS += tests/bench/presolve
libcore_la_SOURCES += common/presolve/entities.c
