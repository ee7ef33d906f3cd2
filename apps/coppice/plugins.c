#include "plugins.h"

#include <stdio.h>
#include <string.h>

#define FLAG "--plugin"

extern const CoppicePlugin spp_plugin, knapsack_plugin, binpack_plugin, routing_plugin;

static const CoppicePlugin *const built_in[] = {
    &spp_plugin, &knapsack_plugin, &binpack_plugin, &routing_plugin, NULL,
};

const char *plugin_named_in(char **words)
{
    const char *named = NULL;
    for (char **word = words; *word && strcmp(*word, "--") != 0; word++) {
        if (strncmp(*word, FLAG "=", strlen(FLAG "=")) == 0)
            named = *word + strlen(FLAG "=");
        else if (strcmp(*word, FLAG) == 0 && word[1] && strncmp(word[1], "--", 2) != 0)
            named = word[1];
    }
    return named && *named ? named : NULL;
}

const char *choose_plugin(Coppice *coppice, const char *word, char *buffer, size_t size)
{
    if (strpbrk(word, "/."))
        return coppice_load_plugin(coppice, word) == COPPICE_OK ? NULL : coppice_error(coppice);
    snprintf(buffer, size, "unknown plugin '%.100s'; give the path of a shared library", word);
    for (const CoppicePlugin *const *plugin = built_in; *plugin; plugin++) {
        if (strcmp((*plugin)->name, word) == 0)
            return coppice_set_plugin(coppice, *plugin, NULL) == COPPICE_OK ? NULL : coppice_error(coppice);
        size_t used = strlen(buffer);
        snprintf(buffer + used, size - used, "%s%s", plugin == built_in ? ", or one of: " : ", ",
                 (*plugin)->name);
    }
    return buffer;
}
