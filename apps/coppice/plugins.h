/* The plugins that are built into the program, and the choice of one on its command line. */
#pragma once

#include <coppice.h>

/* The value of the last --plugin among words that end with NULL, or NULL. */
const char *plugin_named_in(char **words);
/* A word with a slash or a full stop is the path of a shared library. Returns what is wrong, or NULL. */
const char *choose_plugin(Coppice *coppice, const char *word, char *buffer, size_t size);
