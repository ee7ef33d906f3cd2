libcore_la_SOURCES += common/symmetry/automorphisms.c common/symmetry/graph.c \
	common/symmetry/orbital_fixing.c common/symmetry/symmetry.c
libcore_la_LIBADD += $(NAUTY_LIBS)
AM_CPPFLAGS += $(NAUTY_CFLAGS)
check_PROGRAMS += tests/symmetry
