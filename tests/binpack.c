/* The bin packing plugin, against dynamic programming over sets of items. */
#include "tests/support/check.h"

#include <stdio.h>
#include <string.h>

#include "apps/binpack/binpack.h"
#include "common/base/random.h"
#include "tests/support/files.h"

enum { MOST_ITEMS = 15 };

/* Items are added one at a time, to the last bin or a new one. The load counts the closed bins as full. */
static int fewest_bins(const int *size, int count, int capacity)
{
    int *load = NEW(int, 1 << count);
    for (int set = 1; set < 1 << count; set++) {
        load[set] = INT32_MAX;
        for (int item = 0; item < count; item++) {
            if (!(set >> item & 1))
                continue;
            int before = load[set ^ 1 << item], room = capacity - before % capacity;
            int after = before + size[item] + (size[item] > room ? room : 0);
            load[set] = after < load[set] ? after : load[set];
        }
    }
    int bins = (load[(1 << count) - 1] + capacity - 1) / capacity;
    free(load);
    return bins;
}

static void set_number(Coppice *coppice, const char *name, int value)
{
    char text[16];
    snprintf(text, sizeof text, "%d", value);
    assert_int_equal(coppice_set_option(coppice, name, text), COPPICE_OK);
}

static Coppice *handle_for(const char *path)
{
    Coppice *coppice = coppice_create();
    assert_int_equal(coppice_set_plugin(coppice, &binpack_plugin, NULL), COPPICE_OK);
    set_number(coppice, "threads", 1);
    coppice_set_file(coppice, COPPICE_MODEL_FILE, path);
    return coppice;
}

static int write_random_items(int trial)
{
    Random random = {(uint64_t)trial};
    int size[MOST_ITEMS], count = random_between(&random, 7, trial % 3 == 1 ? 9 : MOST_ITEMS),
                          capacity = trial % 2 ? 60 : 60000000;
    FILE *file = fopen("items.txt", "w");
    assert_non_null(file);
    fprintf(file, "%d\n%d\n", count, capacity);
    for (int item = 0; item < count; item++) {
        size[item] = random_between(&random, capacity / 5, capacity / 2 - 1);
        fprintf(file, "%d\n", size[item]);
    }
    fclose(file);
    return fewest_bins(size, count, capacity);
}

/* Without the objective's step the LP bound seldom suffices, so that there is a tree. */
TEST(agrees_with_enumeration_on_several_workers_and_across_resumes)
{
    int64_t nodes = 0, legs = 0;
    for (int trial = 0; trial < 60; trial++) {
        int optimum = write_random_items(trial);
        Coppice *coppice = handle_for("items.txt");
        char saved[16];
        snprintf(saved, sizeof saved, "saved%d", trial);
        set_number(coppice, "simulated-ranks", trial % 4);
        coppice_set_option(coppice, "heuristics", trial % 3 ? "off" : "on");
        coppice_set_option(coppice, "pricing.smoothing", trial % 5 ? "0" : "0.5");
        set_number(coppice, "pricing.objective-step", trial % 3 != 1);
        if (trial % 6 == 1) {
            coppice_set_file(coppice, COPPICE_CHECKPOINT_FILE, saved);
            coppice_set_option(coppice, "resume", "on");
            set_number(coppice, "node-limit", 1);
        }
        for (bool goes_on = true; goes_on; legs += goes_on) {
            if (coppice_solve(coppice) != COPPICE_OK)
                fail_msg("case %d: %s", trial, coppice_error(coppice));
            goes_on = coppice_status(coppice) == COPPICE_NODE_LIMIT;
        }
        assert_int_equal(coppice_status(coppice), COPPICE_OPTIMAL);
        assert_near(coppice_objective(coppice), optimum, 0);
        nodes += coppice_nodes(coppice);
        coppice_free(coppice);
    }
    assert_true(nodes > 100 && legs > 0);
}

static double bins_for(const char *text, int index)
{
    Coppice *coppice = handle_for(write_text("items.txt", text));
    set_number(coppice, "index", index);
    assert_int_equal(coppice_solve(coppice), COPPICE_OK);
    double bins = coppice_objective(coppice);
    coppice_free(coppice);
    return bins;
}

TEST(reads_both_libraries)
{
    const char *or_library = "2\n first\n 10 2 1\n 5\n 5\n second\n 100.0 3 2\n 33.4\n 33.3\n 33.4\n";
    assert_near(bins_for(or_library, 0), 1, 0);
    assert_near(bins_for(or_library, 1), 2, 0);
    assert_near(bins_for("2\r\n10\r\n6\t3\r\n4\t5", 0), 4, 0);
    assert_near(bins_for("0\n10\n", 0), 0, 0);
    assert_near(bins_for("2\n10\n0\n0\n", 0), 1, 0);
}

static void collect(void *log, CoppiceLogKind kind, const char *line)
{
    (void)kind;
    WarningLog *lines = log;
    if (strstr(line, "Item"))
        snprintf(lines->text, sizeof lines->text, "%s", line);
}

TEST(an_item_that_fits_no_bin_is_named)
{
    WarningLog log = {0};
    Coppice *coppice = handle_for(write_text("items.txt", "3\n10\n4\n11\n2\n"));
    coppice_set_log(coppice, collect, &log);
    assert_int_equal(coppice_solve(coppice), COPPICE_OK);
    assert_int_equal(coppice_status(coppice), COPPICE_INFEASIBLE);
    assert_contains(log.text, "Item 2 is larger than a bin: its size is 11, and the capacity 10.");
    coppice_free(coppice);
}

TEST(bad_files_are_refused_by_line)
{
    const char *cases[][2] = {{"2\n10\n4\n-3\n", "items.txt:4: "},
                              {"3\n10\n4\n3\n", "a size"},
                              {"1\n10\n4\n3\n", "items.txt:4: "},
                              {"2\n1500\n900\n1 000\n", "items.txt:4: the first size has no demand"},
                              {"2\n10\n6 3\n7\n", "items.txt:4: the first size has a demand"},
                              {"1\n10\n4,5\n", "items.txt:3: "},
                              {"1\n10\n4 2000000\n", "items.txt:3: "},
                              {"1\nu\n10 2 1\n5\n5\n7\n", "items.txt:6: "},
                              {"2\nu\n10 1 1\n5\nv\n10 2 1\n5\n", "a size"},
                              {"1\n10\n0.1234567\n", "six decimals"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Coppice *coppice = handle_for(write_text("items.txt", cases[k][0]));
        assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
        assert_contains(coppice_error(coppice), cases[k][1]);
        coppice_free(coppice);
    }
}

TEST(a_solution_file_is_checked_and_serves_as_a_start)
{
    Coppice *coppice = handle_for(write_text("items.txt", "6\n10\n5\n4\n4\n3\n2\n2\n"));
    coppice_set_file(coppice, COPPICE_SOLUTION_FILE, "bins.sol");
    assert_int_equal(coppice_solve(coppice), COPPICE_OK);
    int count = 0;
    assert_non_null(coppice_solution_variables(coppice, &count));
    assert_int_equal(count, 2);
    CoppiceCheck check;
    assert_int_equal(coppice_check_solution(coppice, "bins.sol", &check), COPPICE_OK);
    assert_true(check.feasible && check.objective == 2);
    write_text("overfull.sol", "@x000000000100000002000000030000000400000005000000 1\n");
    assert_int_equal(coppice_check_solution(coppice, "overfull.sol", &check), COPPICE_OK);
    assert_false(check.feasible);
    coppice_set_file(coppice, COPPICE_START_FILE, "bins.sol");
    set_number(coppice, "node-limit", 0);
    assert_int_equal(coppice_solve(coppice), COPPICE_OK);
    assert_near(coppice_objective(coppice), 2, 0);
    coppice_free(coppice);
}

/* Each bin takes a 6, and then a 3 and a 1 or else a 4. With no node there is only first fit's packing. */
TEST(first_fit_packs_a_long_list)
{
    Coppice *coppice = handle_for(write_text("items.txt", "4\n10\n1 10000\n6 30000\n3 10000\n4 20000\n"));
    set_number(coppice, "node-limit", 0);
    assert_int_equal(coppice_solve(coppice), COPPICE_OK);
    assert_near(coppice_objective(coppice), 30000, 0);
    coppice_free(coppice);
}

TEST(cutting_stock_agrees_with_enumeration_and_mostly_needs_no_tree)
{
    int proved_at_once = 0;
    for (int trial = 0; trial < 60; trial++) {
        Random random = {(uint64_t)trial};
        int size[MOST_ITEMS], count = 0;
        FILE *file = fopen("items.txt", "w");
        assert_non_null(file);
        fputs("3\n60\n", file);
        for (int line = 0; line < 3; line++) {
            int length = random_between(&random, trial % 10 > 0, 35), demand = random_between(&random, 4, 5);
            fprintf(file, "%d %d\n", length > 0 ? length : 60, demand);
            while (demand-- > 0)
                size[count++] = length > 0 ? length : 60;
        }
        fclose(file);
        Coppice *coppice = handle_for("items.txt");
        assert_int_equal(coppice_solve(coppice), COPPICE_OK);
        assert_int_equal(coppice_status(coppice), COPPICE_OPTIMAL);
        assert_near(coppice_objective(coppice), fewest_bins(size, count, 60), 0);
        proved_at_once += coppice_nodes(coppice) == 0;
        coppice_free(coppice);
    }
    assert_true(proved_at_once > 50);
    assert_near(bins_for("4\n100\n45 97\n36 610\n31 395\n14 211\n", 0), 453, 0); /* the LP gives 452.25 */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_enumeration_on_several_workers_and_across_resumes),
        cmocka_unit_test(reads_both_libraries),
        cmocka_unit_test(an_item_that_fits_no_bin_is_named),
        cmocka_unit_test(bad_files_are_refused_by_line),
        cmocka_unit_test(a_solution_file_is_checked_and_serves_as_a_start),
        cmocka_unit_test(first_fit_packs_a_long_list),
        cmocka_unit_test(cutting_stock_agrees_with_enumeration_and_mostly_needs_no_tree),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
