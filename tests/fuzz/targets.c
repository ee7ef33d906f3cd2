#include "tests/fuzz/targets.h"

#include "common/formats/slice.h"

const FuzzTarget *const fuzz_targets[] = {&mps_target,        &lp_target,
                                          &spp_target,        &knapsack_target,
                                          &routing_target,    &binpack_target,
                                          &solution_target,   &priorities_target,
                                          &inequality_target, &options_target,
                                          &message_target,    &checkpoint_target,
                                          &resume_target,     NULL};

const char *write_input(const char *path, Bytes input)
{
    write_bytes(path, input.data, input.size);
    return path;
}

char *input_as_text(Bytes input)
{
    return slice_copy((Slice){(char *)input.data, (char *)input.data + input.size});
}

void assert_same_bytes(Bytes a, Bytes b)
{
    assert_int_equal(a.size, b.size);
    assert_true(a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

void assert_explains(const char *message, const char *path)
{
    assert_contains(message, path);
    assert_true(strlen(strstr(message, path)) > strlen(path) + strlen(":1: "));
    assert_null(strchr(message, '\n'));
}

bool assert_verdict(bool accepted, const Error *error, const char *path)
{
    assert_int_equal(error->kind, accepted ? ERROR_NONE : ERROR_BAD_INPUT);
    if (!accepted)
        assert_explains(error->message, path);
    return accepted;
}

bool assert_code(const Coppice *coppice, CoppiceCode code, const char *path)
{
    if (code == COPPICE_FAILED)
        fail_msg("it is not taken as bad input: %s", coppice_error(coppice));
    if (code != COPPICE_OK)
        assert_explains(coppice_error(coppice), path);
    return code == COPPICE_OK;
}

Coppice *handle_for(const CoppicePlugin *plugin)
{
    Coppice *coppice = coppice_create();
    assert_int_equal(coppice_set_plugin(coppice, plugin, NULL), COPPICE_OK);
    assert_int_equal(coppice_set_option(coppice, "threads", "1"), COPPICE_OK);
    return coppice;
}
