libcore_la_SOURCES += treemanager/balance.c treemanager/bound_board.c treemanager/claims.c treemanager/deputy.c \
	treemanager/ledger.c treemanager/manager.c treemanager/node_file.c treemanager/pseudocost_log.c \
	treemanager/snapshot.c treemanager/store.c

libtests_la_SOURCES += tests/support/toy_search.c
check_PROGRAMS += tests/manager tests/toy_trees
