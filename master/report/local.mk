libcore_la_SOURCES += master/report/describe.c master/report/drawing.c master/report/page.c \
	master/report/plugin_views.c master/report/record.c master/report/reporter.c \
	master/report/timeline.c
nodist_libcore_la_SOURCES = page_assets.c
MOSTLYCLEANFILES += page_assets.c

page_files = master/report/page/body.html master/report/page/charts.js master/report/page/drawing.js \
	master/report/page/elements.js master/report/page/live.js master/report/page/report.js \
	master/report/page/start.js master/report/page/style.css

page_assets.c: master/report/embed $(page_files) $(D3_JS) config.status
	$(AM_V_GEN)$(SHELL) $(srcdir)/master/report/embed $(D3_JS) >$@.part && mv $@.part $@
check_PROGRAMS += tests/report
