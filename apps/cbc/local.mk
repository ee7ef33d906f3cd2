bin_PROGRAMS += coppice-cbc
coppice_cbc_SOURCES = apps/cbc/commands.c apps/cbc/keywords.c apps/cbc/launcher.c apps/cbc/main.c \
	apps/cbc/messages.c apps/cbc/relaxation.c apps/cbc/results.c apps/process.c
coppice_cbc_LDADD = libcore.la
