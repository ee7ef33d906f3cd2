libcore_la_SOURCES += lp/engine/auxiliary.c lp/engine/cold.c lp/engine/dispatch.c lp/engine/lp.c \
	lp/engine/proofs.c lp/engine/refinement.c lp/engine/scaling.c lp/engine/sifting.c lp/engine/solve.c \
	lp/engine/barrier.cpp lp/engine/simplex.cpp lp/engine/whole.cpp
check_PROGRAMS += tests/lp
EXTRA_PROGRAMS += tests/bench/lp
