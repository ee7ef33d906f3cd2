# What is installed besides the programs, and what goes into the tarball.

# C++ templates escape -fvisibility=hidden.
libcoppice_la_LDFLAGS = -version-info $(LIBRARY_VERSION) -export-symbols-regex '^coppice_'
include_HEADERS = include/coppice.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = coppice.pc
nodist_man_MANS = coppice.1 coppice-cbc.1
completiondir = $(datadir)/bash-completion/completions
completion_DATA = completions/coppice
MOSTLYCLEANFILES += $(pkgconfig_DATA) $(nodist_man_MANS) $(completion_DATA)

# Made here and not by configure, which leaves the folders unexpanded.
coppice.pc: include/coppice.pc.in Makefile
	$(AM_V_GEN)sed -e 's|<prefix>|$(prefix)|' -e 's|<libdir>|$(libdir)|' -e 's|<includedir>|$(includedir)|' \
		-e 's|<version>|$(VERSION)|' $(srcdir)/include/coppice.pc.in >$@

# Under a launcher's variables the program would start MPI.
DESCRIBE = env -u PMIX_RANK -u PMI_RANK -u OMPI_COMM_WORLD_SIZE ./coppice$(EXEEXT) options

coppice.1: coppice$(EXEEXT)
	$(AM_V_GEN)$(DESCRIBE) --man >$@.new && mv $@.new $@

coppice-cbc.1:
	$(AM_V_GEN)echo '.so man1/coppice.1' >$@

completions/coppice: coppice$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) completions && $(DESCRIBE) --completion >$@.new && mv $@.new $@

# Folders are installed and distributed whole, so that no list of files can fall behind.
LEFTOVERS = -name '*.o' -o -name '*.lo' -o -name '*.la' -o -name '*.so' -o -name '*.log' -o -name '*.trs' \
	-o -name '*~' -o -name .deps -o -name .libs -o -name .dirstamp -o -name __pycache__
LIST_DOCUMENTS = (cd '$(srcdir)' && find README.md docs examples \( $(LEFTOVERS) \) -prune -o -type f -print)

install-data-local:
	$(AM_V_at)$(LIST_DOCUMENTS) | while read -r file; do \
		if test -x "$(srcdir)/$$file"; then copy='$(INSTALL_SCRIPT)'; else copy='$(INSTALL_DATA)'; fi; \
		$(MKDIR_P) "$(DESTDIR)$(docdir)/$$(dirname "$$file")" && \
			$$copy "$(srcdir)/$$file" "$(DESTDIR)$(docdir)/$$file" || exit; \
	done

uninstall-local:
	$(AM_V_at)$(LIST_DOCUMENTS) | while read -r file; do rm -f "$(DESTDIR)$(docdir)/$$file"; done

installcheck-local:
	'$(DESTDIR)$(bindir)/coppice' solve '$(DESTDIR)$(docdir)/examples/facility.lp' | grep '^Status  *optimal$$'

EXTRA_DIST = README.md .ci .clang-format .clang-tidy ruff.toml apps common cutgen cutpool debian docs examples \
	include lp master scripts tests treemanager

# A build in the source tree leaves its products in those folders.
dist-hook:
	chmod -R u+w '$(distdir)'
	cd '$(distdir)' && rm -f $(check_PROGRAMS) $(EXTRA_PROGRAMS) $(BUILT_SOURCES) && \
		find . \( $(LEFTOVERS) \) -prune -exec rm -rf {} +
