#include "tests/support/check.h"

#include <string.h>

#include "common/base/random.h"
#include "common/options/text.h"

static Options with(const char *name, const char *value)
{
    Options options = default_options();
    Error error = {0};
    if (!options_set(&options, name, value, &error))
        fail_msg("%s", error.message);
    return options;
}

static void assert_same_options(const Options *a, const Options *b)
{
    for (int k = 0; k < option_count; k++)
        assert_near(option_load(&option_table[k], a), option_load(&option_table[k], b), 0);
}

static void assert_refused(const char *name, const char *value, const char *words)
{
    Options options = default_options(), defaults = default_options();
    Error error = {0};
    assert_false(options_set(&options, name, value, &error));
    assert_int_equal(error.kind, ERROR_BAD_INPUT);
    if (!strstr(error.message, words))
        fail_msg("'%s' lacks '%s'", error.message, words);
    assert_same_options(&options, &defaults);
}

TEST(each_option_has_its_own_name_and_field_and_a_default_that_reads_back)
{
    Options defaults = default_options();
    for (int k = 0; k < option_count; k++) {
        const Option *option = &option_table[k];
        for (int other = 0; other < k; other++) {
            assert_string_not_equal(option->name, option_table[other].name);
            assert_int_not_equal(option->offset, option_table[other].offset);
        }
        Options again = with(option->name, option_value_text(option, option->initial).text);
        assert_same_options(&again, &defaults);
    }
}

TEST(values_of_each_type_are_read)
{
    assert_true(with("time-limit", "2.5").time_limit == 2.5);
    assert_true(with("node-limit", "1e6").node_limit == 1000000);
    assert_true(with("node-limit", "inf").node_limit == INT64_MAX);
    assert_true(with("node-limit", "1e30").node_limit == INT64_MAX);
    assert_true(with("pool.max-bytes", "200M").pool_max_bytes == 200 << 20);
    assert_true(with("pool.max-bytes", "1.5GiB").pool_max_bytes == 3 << 29);
    assert_true(with("pool.max-bytes", "3kb").pool_max_bytes == 3072);
    assert_true(with("pool.max-bytes", "77").pool_max_bytes == 77);
    assert_int_equal(with("kernel", "always").kernel, KERNEL_ALWAYS);
    assert_int_equal(with("kernel.vectors", "AVX2").kernel_vectors, VECTORS_AVX2);
    assert_int_equal(with("layout", "split").layout, LAYOUT_SPLIT);
    assert_int_equal(with("root-lp", "sifting").root_lp, ROOT_LP_SIFTING);
    assert_int_equal(with("pool.check", "both").pool_check, POOL_CHECK_BOTH);
    assert_false(with("cuts", "false").cuts);
    assert_true(with("cuts", "1").cuts);
}

TEST(a_component_is_switched_by_its_name_or_by_its_kind)
{
    Options no_cuts = with("cuts", "off");
    for (int k = 0; k < COMPONENT_COUNT; k++) {
        Options options = with(component_descriptions[k].name, "off");
        for (int other = 0; other < COMPONENT_COUNT; other++)
            assert_int_equal(component_enabled(&options, other), other != k);
        assert_int_equal(component_enabled(&no_cuts, k), component_descriptions[k].kind != KIND_SEPARATOR);
    }
}

TEST(bad_values_are_refused_with_the_range)
{
    const char *const not_times[] = {"", "-1", "nan", "1,5", "10s", "ten"};
    for (int k = 0; k < COUNT_OF(not_times); k++)
        assert_refused("time-limit", not_times[k], "a number from 0 to inf");
    assert_refused("threads", "1.5", "whole number");
    assert_refused("threads", "inf", "whole number");
    assert_refused("generators", "0", "from 1 to");
    assert_refused("pool.max-bytes", "2X", "such as 200M");
    assert_refused("cuts", "2", "off|on");
}

TEST(mistyped_names_and_values_get_a_suggestion)
{
    assert_refused("time_limit", "1", "did you mean 'time-limit'");
    assert_refused("kernle", "off", "did you mean 'kernel'");
    assert_refused("gomory", "off", "did you mean 'cuts.gomory'");
    assert_refused("kernel", "allways", "did you mean 'always'");
    Options options = default_options();
    Error error = {0};
    assert_false(options_set(&options, "xylophone", "on", &error));
    assert_null(strstr(error.message, "did you mean"));
}

TEST(packed_options_are_the_same_and_damaged_ones_are_refused)
{
    Random random = {1};
    Options options = default_options(), copy = default_options();
    for (int k = 0; k < option_count; k++) {
        double value = option_table[k].least + random_between(&random, 0, 2);
        if (option_allows(&option_table[k], value))
            option_store(&option_table[k], &options, value);
    }
    Wire writer = {0};
    wire_options(&writer, &options);
    Wire reader = wire_reader(writer.bytes);
    wire_options(&reader, &copy);
    assert_false(reader.failed);
    assert_same_options(&options, &copy);
    memset(writer.bytes.data + writer.bytes.size - 8, 0x7f, 8);
    reader = wire_reader(writer.bytes);
    wire_options(&reader, &copy);
    assert_true(reader.failed);
    free(writer.bytes.data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_option_has_its_own_name_and_field_and_a_default_that_reads_back),
        cmocka_unit_test(values_of_each_type_are_read),
        cmocka_unit_test(a_component_is_switched_by_its_name_or_by_its_kind),
        cmocka_unit_test(bad_values_are_refused_with_the_range),
        cmocka_unit_test(mistyped_names_and_values_get_a_suggestion),
        cmocka_unit_test(packed_options_are_the_same_and_damaged_ones_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
