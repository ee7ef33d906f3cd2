/* Options, the solver's and a plugin's: as a file, and as one NAME=VALUE. */
#include "tests/fuzz/targets.h"

#include <string.h>

#include "master/api/handle.h"

static Bytes packed_options(Coppice *coppice)
{
    Wire wire = {0};
    wire_options(&wire, &coppice->options);
    wire_plugin_brief(&wire, &coppice->plugin.brief);
    return wire.bytes;
}

static void assert_values_come_back(const Options *options)
{
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        double value = option_load(option, options), again = NAN;
        if (value == option->initial)
            continue;
        assert_true(option_parse(option, option_value_text(option, value).text, &again, &(Error){0}));
        assert_near(again, value, 0);
    }
}

static void set_as_text(Coppice *coppice, Bytes input)
{
    char *name = input_as_text(input), *value = strchrnul(name, '=');
    if (*value)
        *value++ = '\0';
    CoppiceCode code = coppice_set_option(coppice, name, value);
    assert_true(code == COPPICE_OK || (code == COPPICE_BAD_INPUT && *coppice_error(coppice)));
    free(name);
}

static bool run_options(Bytes input)
{
    Coppice *coppice = handle_for(&routing_plugin);
    Bytes before = packed_options(coppice);
    bool accepted = assert_code(coppice, coppice_read_options(coppice, write_input("input", input)), "input");
    if (!accepted) {
        Bytes after = packed_options(coppice);
        assert_same_bytes(before, after);
        free(after.data);
    }
    set_as_text(coppice, input);
    assert_values_come_back(&coppice->options);
    free(before.data);
    coppice_free(coppice);
    return accepted;
}

const FuzzTarget options_target = {"options", run_options, NULL};
