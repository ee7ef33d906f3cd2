#include "settings.h"

#define DECLARE_SWITCH(field, name, initial, meaning) {name, initial, meaning, .choices = "on|off"},
#define DECLARE_CHOICE(field, name, initial, words, meaning) {name, initial, meaning, .choices = (words)},
#define DECLARE_COUNT(field, name, initial, top, meaning)                                                    \
    {name, initial, meaning, .most = (top), .whole = true},
#define DECLARE_SHARE(field, name, initial, meaning) {name, initial, meaning, .most = 1},

const CoppicePluginOption spp_options[] = {
    FOR_EACH_SPP_OPTION(DECLARE_SWITCH, DECLARE_CHOICE, DECLARE_COUNT, DECLARE_SHARE){0}};

static int place_among(const char *words, const char *word)
{
    for (int place = 0;; place++) {
        size_t length = strcspn(words, "|");
        if (words[length] == '\0' || (strlen(word) == length && strncmp(words, word, length) == 0))
            return place;
        words += length + 1;
    }
}

#define READ_SWITCH(field, name, ...) .field = coppice_option_number(call, name) != 0,
#define READ_CHOICE(field, name, initial, words, ...)                                                        \
    .field = place_among(words, coppice_option_text(call, name)),
#define READ_COUNT(field, name, ...) .field = (int)coppice_option_number(call, name),
#define READ_SHARE(field, name, ...) .field = coppice_option_number(call, name),

SppSettings spp_read_settings(CoppiceCall *call)
{
    return (SppSettings){FOR_EACH_SPP_OPTION(READ_SWITCH, READ_CHOICE, READ_COUNT, READ_SHARE)};
}

SppReducer spp_reducer(CoppiceCall *call, const SppSettings *settings, int strategy)
{
    return (SppReducer){.strategy = (SppStrategy)strategy,
                        .enabled = {[SPP_DUPC] = settings->dupc,
                                    [SPP_SUMC] = settings->sumc != SUMC_OFF,
                                    [SPP_CLEXT] = settings->clext,
                                    [SPP_DOMR] = settings->domr,
                                    [SPP_SINGL] = settings->singl,
                                    [SPP_DTWO] = settings->dtwo},
                        .exhaustive_sums = settings->sumc == SUMC_EXHAUSTIVE,
                        .call = call};
}
