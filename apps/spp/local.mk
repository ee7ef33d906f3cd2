noinst_LTLIBRARIES += libspp.la
libspp_la_SOURCES = apps/spp/basics.c apps/spp/branching.c apps/spp/cliques.c apps/spp/dive.c apps/spp/drawing.c
libspp_la_SOURCES += apps/spp/graph.c
libspp_la_SOURCES += apps/spp/heuristic.c apps/spp/holes.c apps/spp/lifting.c apps/spp/master.c apps/spp/matrix.c
libspp_la_SOURCES += apps/spp/nodes.c apps/spp/plugin.c apps/spp/reading.c apps/spp/reduce.c apps/spp/relaxation.c
libspp_la_SOURCES += apps/spp/separation.c apps/spp/settings.c apps/spp/sums.c apps/spp/wheels.c
coppice_LDADD += libspp.la

check_PROGRAMS += tests/spp_cuts tests/spp_reduce tests/spp_solve
tests_spp_cuts_LDADD = libspp.la $(LDADD)
tests_spp_reduce_LDADD = libspp.la $(LDADD)
tests_spp_solve_LDADD = libspp.la $(LDADD)
