/* Entities and priorities in files. */
#include "tests/support/check.h"

#include "common/formats/priorities.h"
#include "tests/support/entity_models.h"
#include "tests/support/files.h"

#define MPS_COLUMNS "ROWS\n N z\n L c\n G d\nCOLUMNS\n x z 1 c 1\n y z 2 d 3\n w c 4 d 1\n b z 1\n"
#define MPS_OPENING MPS_COLUMNS "BOUNDS\n BV s b\n" /* 11 lines */
#define LP_OPENING "min x + y + w + b\nst\n c: x + y + w >= 1\n"

static void describe(FILE *file, const Model *model, const Entity *entity)
{
    int column = entity->column;
    if (entity->kind == ENTITY_SEMICONTINUOUS)
        fprintf(file, "%s %s from %g in [%g, %g]", model->integer[column] ? "SI" : "SC",
                model->column_names[column], entity->lower > 0 ? entity->lower : entity->upper,
                model->lower[column], model->upper[column]);
    else if (entity->kind == ENTITY_INDICATOR)
        fprintf(file, "%s=%d [%g, %g]", model->column_names[column], entity->active, entity->lower,
                entity->upper);
    else
        fprintf(file, "S%d %s/%d", entity->kind == ENTITY_SOS1 ? 1 : 2, entity->name, entity->priority);
    for (int k = 0; k < entity->length; k++)
        fprintf(file, " %s:%g", model->column_names[entity->index[k]], entity->value[k]);
    fputs(";", file);
}

/* With that warning, or with none for NULL. */
static void has_entities(const char *text, int rows, const char *expected, const char *warning)
{
    WarningLog log;
    Model *model = must_read(write_text("model", text), &log);
    char found[512] = "";
    FILE *file = fmemopen(found, sizeof found, "w");
    for (int k = 0; k < model->entities.count; k++)
        describe(file, model, &model->entities.items[k]);
    fclose(file);
    assert_string_equal(found, expected);
    assert_int_equal(model->rows, rows);
    assert_int_equal(log.count, warning != NULL);
    assert_contains(log.text, warning ? warning : "");
    model_free(model);
}

static void refused(const char *text, long line, const char *cause)
{
    assert_refused(write_text("model", text), line, cause);
}

TEST(sets_are_read_in_every_dialect_of_mps)
{
    has_entities(MPS_OPENING "SOS\n S2 a\n    y 20\n    x 10\n S1\n    w\n    x\nENDATA", 2,
                 "S2 a/0 x:10 y:20;S1 s2/0 w:1 x:2;", NULL);
    has_entities(MPS_OPENING "SOS\n S1 SOS a 7\n    a x 5\n    a y -1 $ a comment\nENDATA", 2,
                 "S1 a/7 y:-1 x:5;", NULL);
    has_entities(MPS_OPENING "SETS\n S1 a\n S2 e\n    a x 1 y 2\n    e w 3\n    x:4\nENDATA", 2,
                 "S1 a/0 x:1 y:2;S2 e/0 w:3 x:4;", NULL);
    has_entities("ROWS\n N z\nCOLUMNS\n S1 z 1\n S2 z 1\nSOS\n S1 S2\n    S1 2\n    S2 1\nENDATA", 0,
                 "S1 S2/0 S2:1 S1:2;", NULL);
}

TEST(sets_are_read_between_markers)
{
    has_entities("ROWS\n N z\n N 'MARKER'\n E r\nCOLUMNS\n v z 1\nS2 a 'MARKER' 'SETORG' r 1.0\n x z 1\n y z "
                 "1\n y r 5\n"
                 " w r 2\n ae 'MARKER' 'SETEND' 'E'\nBOUNDS\n SC s v 10\nENDATA",
                 1, "SC v from 1 in [0, 10];S2 a/0 x:0 w:2 y:5;",
                 "model:14: the semi-continuous 'v' has no LO bound");
    has_entities("REFROW\n r\nROWS\n N z\n E r\nCOLUMNS\n a 'MARKER' 'SOSORG'\n x r 3\n y r 1\n a 'MARKER' "
                 "'SOSEND'\nENDATA",
                 1, "S1 a/0 y:1 x:3;", NULL);
    refused(MPS_COLUMNS " S1 a 'MARKER' 'SETORG'\n v z 1\nRHS\nENDATA", 12, "closing marker is missing");
    refused(MPS_COLUMNS " S1 a 'MARKER' 'SETORG' q\nENDATA", 10, "reference row 'q'");
}

TEST(sets_are_read_in_every_dialect_of_lp)
{
    has_entities(LP_OPENING "SOS\n a: S2:: x:1 y:2\n  w:-3\n S1:: x : 1 y : 2\n S1: S1 ::\n w: 1\nEnd", 1,
                 "S2 a/0 w:-3 x:1 y:2;S1 s2/0 x:1 y:2;S1 S1/0 w:1;", NULL);
    refused(LP_OPENING "SOS\n x:1\nEnd", 5, "expected a set");
    refused(LP_OPENING "SOS\n a: S1:: x y\nEnd", 5, "weight");
}

TEST(semi_continuous_columns_are_read)
{
    has_entities(MPS_OPENING " SC s x 9\n LO s x 2\n LO s y 1.5\n SI s y 1e30\n LO s w 3\n SC s w\nENDATA", 2,
                 "SC x from 2 in [0, 9];SI y from 1.5 in [0, inf];SC w from 3 in [0, inf];", NULL);
    has_entities(MPS_OPENING " SC s x 9\nENDATA", 2, "", "threshold is taken as 0");
    has_entities(LP_OPENING "Bounds\n x >= 2\n -8 <= y <= -3\nGenerals\n y\nSemi-Continuous\n x y\nEnd", 1,
                 "SC x from 2 in [0, inf];SI y from -3 in [-8, 0];", NULL);
#define MARKED "ROWS\n N z\nCOLUMNS\n m 'MARKER' 'INTORG'\n x z 1\n m 'MARKER' 'INTEND'\nBOUNDS\n SC s x 9\n"
    has_entities(MARKED " LO s x 2\nENDATA", 0, "SI x from 2 in [0, 9];", "taken as semi-integer");
    has_entities(MARKED " LO s x 1.5\nENDATA", 0, "SC x from 1.5 in [0, 9];", "taken as continuous");
}

TEST(indicators_are_read_and_leave_the_rows)
{
    has_entities(MPS_COLUMNS "RHS\n r c 5\nBOUNDS\n BV s b\nINDICATORS\n IF c b 0\nENDATA", 1,
                 "b=0 [-inf, 5] x:1 w:4;", NULL);
    has_entities(LP_OPENING " i: b = 1 -> x + x - y >= 2\n b=0->w=3\n e: b = 1\nBinaries\n b\nEnd", 2,
                 "b=1 [2, inf] x:2 y:-1;b=0 [3, 3] w:1;", NULL);
    has_entities(LP_OPENING "Binaries\n b\nGeneral Constraints\n g: b = 1 -> x <= 2\nEnd", 1,
                 "b=1 [-inf, 2] x:1;", NULL);
    refused(LP_OPENING " b = 1 -> x <= 2\nEnd", 4, "'b' is not a binary");
    refused(LP_OPENING " b = 2 -> x <= 2\nBinaries\n b\nEnd", 4, "0 or 1");
    refused(LP_OPENING " b = 1 <-> x <= 2\nBinaries\n b\nEnd", 4, "both ways");
    refused(MPS_OPENING "INDICATORS\n IF z b 1\nENDATA", 13, "'z' is not a constraint");
}

TEST(bad_entities_are_named_with_their_line)
{
    has_entities(LP_OPENING "SOS\n a: S2:: y:1 x:1 w:0\nEnd", 1, "S2 a/0 w:0 y:1 x:1;",
                 "model:5: in the set 'a', 'x' has the weight");
    has_entities(LP_OPENING "SOS\n a: S1:: x:1 q:2\nEnd", 1, "S1 a/0 x:1 q:2;",
                 "model:5: 'q' is in no constraint");
    has_entities(LP_OPENING "Bounds\n 5 <= x <= 3\nSemi\n x\nEnd", 1, "",
                 "model:7: the threshold 5 of the semi-continuous 'x' is above");
    refused(MPS_OPENING "SOS\n S1 a\n    q 1\nENDATA", 14, "the member 'q' of the set 'a'");
    refused(LP_OPENING "SOS\n a: S1:: x:1\n x:2\nEnd", 5, "the set 'a' lists 'x' twice");
    refused(MPS_OPENING "ENDATA\nSOS\n S1 a\n    x 1\n", 13, "before ENDATA");
}

TEST(written_entities_mean_the_same_when_read_back)
{
    int finite = 0;
    for (int trial = 0; trial < 200; trial++) {
        Random random = {hash_mix(5, (uint64_t)trial)};
        Model *model = random_entity_model(&random, ALL_KINDS & ~KIND(ENTITY_PARTIAL_INTEGER), trial % 4 < 2);
        const char *path = trial % 2 ? "model.lp" : "model.mps";
        assert_true(write_model(model, path, (Warnings){0}, &(Error){0}));
        WarningLog log;
        Model *copy = must_read(path, &log);
        double optimum = optimum_by_choices(model);
        assert_near(optimum_by_choices(copy), optimum, 1e-6);
        assert_int_equal(copy->rows, model->rows);
        finite += isfinite(optimum) && copy->entities.count > 0;
        model_free(copy);
        model_free(model);
    }
    assert_true(finite > 80);
}

TEST(a_partial_integer_is_not_dropped_by_a_writer)
{
    Model *model = random_entity_model(&(Random){1}, KIND(ENTITY_PARTIAL_INTEGER), false);
    Error error = {0};
    assert_false(write_model(model, "partial.lp", (Warnings){0}, &error));
    assert_contains(error.message, "partial integer");
    assert_null(fopen("partial.lp", "r"));
    model_free(model);
}

TEST(priorities_are_read_and_written)
{
    Model *model = must_read(write_text("model", "min x + UP + y\nEnd"), NULL);
    WarningLog log;
    Error error = {0};
    write_text("a.ord", "NAME example\n* why\n    x  10\n DN UP 5\n UP y\n    gone 1\nENDATA\n");
    assert_true(read_priorities(model, "a.ord", log_warnings(&log), &error));
    assert_contains(log.text, "a.ord:6: 'gone' is not a column");
    assert_true(read_priorities(model, write_text("b.ord", "# Gurobi's\nUP -2\n"), (Warnings){0}, &error));
    const char *const bad[][2] = {{"NAME\n x 1\n", "truncated"},
                                  {"x 1\ny 2.5\n", ":2: the priority '2.5' of 'y'"},
                                  {"q 1\n", ":1: 'q'"},
                                  {"", "empty"}};
    for (int k = 0; k < COUNT_OF(bad); k++) {
        error = (Error){0};
        assert_false(read_priorities(model, write_text("bad.ord", bad[k][0]), (Warnings){0}, &error));
        assert_contains(error.message, bad[k][1]);
    }
    assert_true(write_priorities(model, "c.ord", &error));
    assert_file_holds("c.ord",
                      "NAME\n    x         10\n DN UP        5\n UP y         0\n    UP        -2\nENDATA\n");
    model_free(model);
}

static bool writes_markers(const char *sets, Error *error)
{
    char text[256];
    snprintf(text, sizeof text, LP_OPENING " WEIGHTS: b >= 0\nbinary w\nsos\n%s\nend", sets);
    Model *model = must_read(write_text("model", text), &(WarningLog){0});
    bool written = write_model_with(model, "marked.mps", true, (Warnings){0}, error);
    model_free(model);
    return written;
}

TEST(sets_are_written_between_markers_if_they_are_runs_of_columns)
{
    Error error = {0};
    assert_true(writes_markers("a: S2:: y:0 x:2.5\n e: S1:: w:1 b:-3", &error));
    char text[2048] = "";
    FILE *file = fopen("marked.mps", "r");
    assert_true(file && fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    assert_contains(text, "'SETORG'  WEIGHTS1");
    has_entities(text, 3, "S2 a/0 y:0 x:2.5;S1 e/0 b:-3 w:1;", "WEIGHTS1");
    assert_false(writes_markers("a: S1:: x:1 w:2", &error));
    assert_contains(error.message, "markers cannot express the set 'a'");
    assert_false(writes_markers("a: S1:: x:1 y:2\n e: S1:: y:1 w:2", &(Error){0}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sets_are_read_in_every_dialect_of_mps),
        cmocka_unit_test(sets_are_read_between_markers),
        cmocka_unit_test(sets_are_read_in_every_dialect_of_lp),
        cmocka_unit_test(semi_continuous_columns_are_read),
        cmocka_unit_test(indicators_are_read_and_leave_the_rows),
        cmocka_unit_test(bad_entities_are_named_with_their_line),
        cmocka_unit_test(written_entities_mean_the_same_when_read_back),
        cmocka_unit_test(a_partial_integer_is_not_dropped_by_a_writer),
        cmocka_unit_test(priorities_are_read_and_written),
        cmocka_unit_test(sets_are_written_between_markers_if_they_are_runs_of_columns),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
