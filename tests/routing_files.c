/* The files that the routing plugin reads and writes. */
#include "tests/support/check.h"

#include <stdio.h>
#include <string.h>

#include "coppice.h"
#include "tests/support/files.h"

extern const CoppicePlugin routing_plugin;

#define SQUARE "DIMENSION:4\nEDGE_WEIGHT_TYPE:EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\n4 0 40\n"
#define DEMANDS SQUARE "DEMAND_SECTION\n1 0\n2 3\n3 3\n4 3\n"
#define LOADS "TYPE : CVRP\nCAPACITY : 10\n" DEMANDS
#define MATRIX "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "

static Coppice *handle_for(const char *path, const char *text)
{
    Coppice *coppice = coppice_create();
    assert_int_equal(coppice_set_plugin(coppice, &routing_plugin, NULL), COPPICE_OK);
    coppice_set_option(coppice, "threads", "1");
    coppice_set_file(coppice, COPPICE_MODEL_FILE, write_text(path, text));
    return coppice;
}

static double solve_and_free(Coppice *coppice)
{
    if (coppice_solve(coppice) != COPPICE_OK)
        fail_msg("%s", coppice_error(coppice));
    double objective = coppice_objective(coppice);
    coppice_free(coppice);
    return objective;
}

static double optimum_of(const char *text)
{
    return solve_and_free(handle_for("problem", text));
}

TEST(every_matrix_layout_gives_the_same_edges)
{
    const char *upper = "12 13 14\n23 24 34", *lower = "12 13 23 14\n24 34";
    const char *upper_diagonal = "0 12 13 14 0 23 24 0 34 0", *lower_diagonal = "0 12 0 13 23 0 14 24 34 0";
    const char *cases[][2] = {{"UPPER_ROW", upper},
                              {"LOWER_COL", upper},
                              {"LOWER_ROW", lower},
                              {"UPPER_COL", lower},
                              {"UPPER_DIAG_ROW", upper_diagonal},
                              {"LOWER_DIAG_COL", upper_diagonal},
                              {"LOWER_DIAG_ROW", lower_diagonal},
                              {"UPPER_DIAG_COL", lower_diagonal},
                              {"FULL_MATRIX", "1e30 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char text[256];
        snprintf(text, sizeof text,
                 "TYPE: TSP (remark)\r\nDIMENSION\t4\r\nEDGE_WEIGHT_TYPE :EXPLICIT\r\n"
                 "EDGE_WEIGHT_FORMAT: %s \r\nEDGE_WEIGHT_SECTION : %s",
                 cases[k][0], cases[k][1]);
        Coppice *coppice = handle_for("problem", text);
        assert_int_equal(coppice_read_model(coppice, "problem"), COPPICE_OK);
        assert_int_equal(coppice_column_count(coppice), 6);
        for (int column = 0; column < 6; column++) {
            const char *name = coppice_column_name(coppice, column);
            assert_near(coppice_model(coppice)->cost[column], 10 * (name[2] - '0') + name[4] - '0', 0);
        }
        coppice_free(coppice);
    }
}

TEST(each_distance_type_rounds_in_its_own_way)
{
    const struct {
        const char *type, *places;
        int distance;
    } cases[] = {{"EUC_2D", "1 0 0\n2 1 1", 1},         {"CEIL_2D", "1 0 0\n2 1 1", 2},
                 {"MAN_2D", "1 0 0\n2 1.3 -1.3", 3},    {"MAX_2D", "2 0 0\n1 1 -2.6", 3},
                 {"EUC_3D", "1 0 0 0\n2 2 3 6", 7},     {"MAN_3D", "1 0 0 0\n2 2 3 6", 11},
                 {"MAX_3D", "1 0 0 0\n2 2 3 6e0", 6},   {"ATT", "1 0 0\n2 10 0", 4},
                 {"GEO", "1 0.30 10\n2 -0.30 10", 112}, {"GEO", "1 5 5\n2 5 5", 1}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char text[256];
        snprintf(text, sizeof text, "DIMENSION: 2\nEDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n%s\nEOF\n",
                 cases[k].type, cases[k].places);
        assert_near(optimum_of(text), 2 * cases[k].distance, 0);
    }
    assert_near(optimum_of("DIMENSION: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 5 5\n"), 0, 0);
}

TEST(a_type_after_the_coordinates_still_says_how_many_count)
{
    assert_near(optimum_of("DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0 0\n2 3 4 12\nEDGE_WEIGHT_TYPE: EUC_2D\n"),
                10, 0);
}

static CoppiceCode add_row_on_unknown_node(CoppiceCall *call, void *state, const double *values,
                                           bool *feasible)
{
    (void)state, (void)values;
    *feasible = false;
    const int words[] = {false, 2, 1, 2, true, 1, 4};
    coppice_add_packed_cut(call, COPPICE_GLOBAL, words, sizeof words);
    return COPPICE_OK;
}

static CoppiceCode pack_one_byte_more(CoppiceCall *call, void *state)
{
    CoppiceCode code = routing_plugin.pack(call, state);
    coppice_pack(call, "", 1);
    return code;
}

/* As they might be in a checkpoint. */
TEST(false_packed_bytes_are_refused)
{
    CoppicePlugin plugins[] = {routing_plugin, routing_plugin};
    plugins[0].check = add_row_on_unknown_node;
    plugins[1].pack = pack_one_byte_more;
    for (int k = 0; k < COUNT_OF(plugins); k++) {
        Coppice *coppice = handle_for("problem", SQUARE);
        assert_int_equal(coppice_set_plugin(coppice, &plugins[k], NULL), COPPICE_OK);
        assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
        assert_contains(coppice_error(coppice), k == 0 ? "no row over sets" : "do not fit the model");
        coppice_free(coppice);
    }
}

TEST(a_fixed_edge_is_in_the_tour)
{
    assert_near(optimum_of(SQUARE), 140, 0);
    assert_near(optimum_of(SQUARE "FIXED_EDGES_SECTION\n1 3\n-1\n"), 160, 0);
}

TEST(the_fleet_comes_from_an_option_the_file_or_its_name)
{
    assert_near(optimum_of(LOADS), 140, 0);
    assert_near(optimum_of("NAME: A-n4-k2\n" LOADS), 180, 0);
    assert_near(optimum_of("COMMENT: (No of trucks: 2, Optimal value: 180)\n" LOADS), 180, 0);
    assert_near(optimum_of("NAME: A-n4-k2\nVEHICLES: 3\n" LOADS), 240, 0);
    assert_near(solve_and_free(handle_for("A-n4-k3.vrp", LOADS)), 240, 0);
    Coppice *coppice = handle_for("A-n4-k3.vrp", LOADS);
    coppice_set_option(coppice, "routing.vehicles", "2");
    assert_near(solve_and_free(coppice), 180, 0);
    coppice = handle_for("A-n4-k3.vrp", LOADS);
    coppice_set_option(coppice, "routing.fleet", "free");
    assert_near(solve_and_free(coppice), 140, 0);
}

static void collect(void *log, CoppiceLogKind kind, const char *line)
{
    (void)kind;
    WarningLog *lines = log;
    if (strncmp(line, "The", 3) == 0)
        snprintf(lines->text, sizeof lines->text, "%s", line);
}

TEST(a_plain_cause_of_infeasibility_is_named)
{
    const char *cases[][2] = {
        {"CAPACITY: 10\n" SQUARE "DEMAND_SECTION 1 0 2 3 3 11 4 3", "demand of node 3 is 11"},
        {DEMANDS "CAPACITY: 4\nVEHICLES: 2", "need 3 vehicles"},
        {LOADS "VEHICLES: 4", "fewer customers"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        WarningLog log = {0};
        Coppice *coppice = handle_for("problem", cases[k][0]);
        coppice_set_log(coppice, collect, &log);
        assert_int_equal(coppice_solve(coppice), COPPICE_OK);
        assert_int_equal(coppice_status(coppice), COPPICE_INFEASIBLE);
        assert_contains(log.text, cases[k][1]);
        coppice_free(coppice);
    }
}

TEST(bad_files_are_refused_by_line)
{
    const char *cases[][2] = {
        {"NAME: a\nTYPE: ATSP\n", "problem:2: the problem type 'ATSP'"},
        {"TYPE: TSP\nDIMENSION: -4\n", "problem:2: DIMENSION must be"},
        {"CAPACITY: 1 000\n", "not '1 000'; it has a blank between digits"},
        {"CAPACITY: 20 VEHICLES: 3\n", "problem:1: CAPACITY must be"},
        {LOADS "CAPACITY: 4\n", "problem:15: CAPACITY is given twice"},
        {LOADS "DEPOT_SECTION 1 -1\nDEPOT_SECTION 2 -1\n", "problem:16: DEPOT_SECTION is given twice"},
        {LOADS "EOF\nDEPOT_SECTION\n2\n", "problem:16: a section must come before EOF"},
        {"CAPACITY: 9\n" SQUARE "DEMAND_SECTION 1 3 2 3 3 3 4 0",
         "no DEPOT_SECTION, and node 1 has a demand"},
        {"EDGE_WEIGHT_TYPE: XRAY1\n", "problem:1: the distance type"},
        {MATRIX "UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\nEOF\n", "problem:7: the matrix is short"},
        {MATRIX "UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n", "problem:6: the matrix is short"},
        {MATRIX "UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\n4\n", "problem:7: expected a keyword"},
        {MATRIX "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2\n5 0 3\n2 3 0\n",
         "problem:7: the matrix is not symmetric"},
        {SQUARE "DEMAND_SECTION\n1 0\n2 -3\n", "problem:10: a demand"},
        {SQUARE "DEMAND_SECTION\n1 0\n1 3\n", "problem:10: node 1 is given twice"},
        {LOADS "DEPOT_SECTION\n1\n2\n-1\n", "problem:17: only one depot"},
        {"DISTANCE: 200\n" LOADS, "problem:1: the keyword 'DISTANCE'"},
        {"NODE_COORD_SECTION\n1 0 0\n", "problem:1: DIMENSION must come before"},
        {"TYPE: CVRP\n" SQUARE, "no CAPACITY"},
        {"", "no DIMENSION"}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        Coppice *coppice = handle_for("problem", cases[k][0]);
        assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
        assert_contains(coppice_error(coppice), cases[k][1]);
        coppice_free(coppice);
    }
}

static void assert_file_has(const char *path, const char *part)
{
    char text[2048] = "";
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_true(fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    assert_contains(text, part);
}

TEST(routes_are_written_in_the_libraries_formats_and_drawn)
{
    Coppice *coppice = handle_for("problem", "NAME: square\n" SQUARE);
    coppice_set_option(coppice, "routing.routes", "square.tour");
    solve_and_free(coppice);
    assert_file_holds("square.tour", "NAME : square.tour\nCOMMENT : Length 140\nTYPE : TOUR\nDIMENSION : 4\n"
                                     "TOUR_SECTION\n1\n2\n3\n4\n-1\nEOF\n");
    coppice = handle_for("A-n4-k2.vrp", LOADS);
    coppice_set_option(coppice, "routing.routes", "square.sol");
    coppice_set_option(coppice, "routing.svg", "square.svg");
    coppice_set_file(coppice, COPPICE_REPORT_FILE, "square.html");
    solve_and_free(coppice);
    assert_file_holds("square.sol", "Route #1: 1\nRoute #2: 2 3\nCost 180\n");
    assert_file_has("square.svg", "points=\"109,788 691,12 109,12\"");
}

TEST(a_file_that_cannot_be_written_is_refused_before_the_search)
{
    Coppice *coppice = handle_for("problem", SQUARE);
    coppice_set_option(coppice, "routing.svg", "absent/square.svg");
    assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), "read: absent/square.svg: cannot write");
    coppice_set_option(coppice, "routing.routes", "./problem");
    assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), "would overwrite the input problem");
    coppice_free(coppice);
}

TEST(a_model_that_has_gained_a_column_is_refused)
{
    Coppice *coppice = handle_for("problem", SQUARE);
    coppice_set_file(coppice, COPPICE_MODEL_FILE, NULL);
    assert_int_equal(coppice_read_model(coppice, "problem"), COPPICE_OK);
    assert_int_equal(coppice_add_column(coppice, "no_edge", 1, 0, 1, true), COPPICE_OK);
    assert_int_equal(coppice_solve(coppice), COPPICE_BAD_INPUT);
    assert_contains(coppice_error(coppice), "have been added to the model");
    coppice_free(coppice);
}

TEST(a_solution_file_is_checked_for_its_loads)
{
    Coppice *coppice = handle_for("A-n4-k1.vrp", DEMANDS "CAPACITY: 8\n");
    CoppiceCheck check;
    write_text("tour.sol", "x_1_2 1\nx_2_3 1\nx_3_4 1\nx_1_4 1\n");
    assert_int_equal(coppice_read_model(coppice, "A-n4-k1.vrp"), COPPICE_OK);
    assert_int_equal(coppice_check_solution(coppice, "tour.sol", &check), COPPICE_OK);
    assert_false(check.feasible);
    assert_int_equal(coppice_read_model(coppice, write_text("roomy.vrp", LOADS)), COPPICE_OK);
    assert_int_equal(coppice_check_solution(coppice, "tour.sol", &check), COPPICE_OK);
    assert_true(check.feasible);
    assert_int_equal(coppice_check_solution(coppice, write_text("far.sol", "@99 1\n"), &check),
                     COPPICE_BAD_INPUT);
    coppice_free(coppice);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_matrix_layout_gives_the_same_edges),
        cmocka_unit_test(each_distance_type_rounds_in_its_own_way),
        cmocka_unit_test(a_type_after_the_coordinates_still_says_how_many_count),
        cmocka_unit_test(false_packed_bytes_are_refused),
        cmocka_unit_test(a_fixed_edge_is_in_the_tour),
        cmocka_unit_test(the_fleet_comes_from_an_option_the_file_or_its_name),
        cmocka_unit_test(a_plain_cause_of_infeasibility_is_named),
        cmocka_unit_test(bad_files_are_refused_by_line),
        cmocka_unit_test(routes_are_written_in_the_libraries_formats_and_drawn),
        cmocka_unit_test(a_file_that_cannot_be_written_is_refused_before_the_search),
        cmocka_unit_test(a_model_that_has_gained_a_column_is_refused),
        cmocka_unit_test(a_solution_file_is_checked_for_its_loads),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
