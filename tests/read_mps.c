/* The dialects of MPS, and its faults. */
#include "tests/support/check.h"

#include "tests/support/files.h"

/* Six lines, which leave COLUMNS open. */
#define OPENING "NAME\nROWS\n N z\n L c\nCOLUMNS\n x z 1 c 1\n"

static void reads_as(const char *text, const char *description, const char *warnings)
{
    assert_reads_as(write_text("a.mps", text), description, warnings);
}

static void refused(const char *text, long line, const char *cause)
{
    assert_refused(write_text("a.mps", text), line, cause);
}

TEST(the_sense_is_read_in_each_spelling)
{
    static const char *const spellings[] = {"OBJSENSE\n    MAX", "OBJSENSE MAX",  "OBJSENSE\nMAXIMIZE",
                                            "objsense maximise", "OBJSENS\n Max", "  OBJSENSE  MAX"};
    for (int k = 0; k < COUNT_OF(spellings); k++) {
        char text[200];
        snprintf(text, sizeof text, "NAME\n%s\nROWS\n N z\nCOLUMNS\n x z 2\nENDATA", spellings[k]);
        reads_as(text, "max 2 x + 0; x in [0, inf]", "");
    }
    reads_as("OBJSENSE\n MIN\nROWS\n N z\nCOLUMNS\n x z 2\nENDATA", "min 2 x + 0; x in [0, inf]", "");
    reads_as(OPENING "OBJSENSE MAX\nENDATA", "max 1 x + 0; c: -inf <= 1 x <= 0; x in [0, inf]", "");
}

TEST(a_comment_does_not_set_the_sense)
{
    reads_as("*SENSE:Maximize\nROWS\n N z\nCOLUMNS\n x z 2\nENDATA", "min 2 x + 0; x in [0, inf]",
             "a.mps:1: a comment does not set the sense");
}

TEST(ranges_depend_on_the_row_type_and_their_sign)
{
    reads_as("ROWS\n N z\n L l\n G g\n E up\n E down\n L open\nCOLUMNS\nRANGES\n r l -2 g -2\n"
             " r up 2 down -2\n r open 1e30 z 4\nRHS\n b l 5 g 5\n b up 5 down 5\nENDATA",
             "min 0; l: 3 <= <= 5; g: 5 <= <= 7; up: 5 <= <= 7; down: 3 <= <= 5; open: -inf <= <= 0", "");
}

TEST(every_bound_type_is_read)
{
    reads_as(OPENING "BOUNDS\n UP b x 4\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, 4]", "");
    reads_as(OPENING "BOUNDS\n LO b x -4\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [-4, inf]", "");
    reads_as(OPENING "BOUNDS\n FX b x 2.5\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [2.5, 2.5]", "");
    reads_as(OPENING "BOUNDS\n FR b x\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [-inf, inf]", "");
    reads_as(OPENING "BOUNDS\n UP b x 3\n MI b x\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [-inf, 3]",
             "");
    reads_as(OPENING "BOUNDS\n UP b x 3\n PL b x\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, inf]",
             "");
    reads_as(OPENING "BOUNDS\n BV b x\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, 1] integer", "");
    reads_as(OPENING "BOUNDS\n BV b x 1.0\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, 1] integer",
             "");
    reads_as(OPENING "BOUNDS\n LI b x 2\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [2, inf] integer",
             "");
    reads_as(OPENING "BOUNDS\n UI b x 7\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, 7] integer",
             "");
    reads_as(OPENING "BOUNDS\n LO b x -Infinity\n UP b x 1e30\nENDATA",
             "min 1 x + 0; c: -inf <= 1 x <= 0; x in [-inf, inf]", "");
}

TEST(the_name_of_a_set_may_be_left_out)
{
    reads_as(OPENING "BOUNDS\n UP x 4\n MI x\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [-inf, 4]",
             "");
    reads_as(OPENING "BOUNDS\n BV x 1\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, 1] integer", "");
    reads_as(OPENING "RHS\n c 4\nRANGES\n c 1\nENDATA", "min 1 x + 0; c: 3 <= 1 x <= 4; x in [0, inf]", "");
}

TEST(a_negative_upper_bound_frees_only_a_default_lower_bound)
{
    reads_as(OPENING "BOUNDS\n UP b x -2\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [-inf, -2]",
             "a.mps:8: 'x' has a negative upper bound");
    reads_as(OPENING "BOUNDS\n UP b x -2\n LO b x -5\nENDATA",
             "min 1 x + 0; c: -inf <= 1 x <= 0; x in [-5, -2]", "");
    reads_as(OPENING "BOUNDS\n LO b x 0\n UP b x -2\nENDATA",
             "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, -2]", "");
    reads_as(OPENING "BOUNDS\n UP b x 0\nENDATA", "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, 0]", "");
}

TEST(marked_columns_are_binary_until_they_have_a_bound)
{
    reads_as("ROWS\n N z\nCOLUMNS\n m 'MARKER' 'INTORG'\n a z 1\n b z 1\n c z 1\n"
             " MARKER 'MARKER' 'INTEND'\n d z 1\nBOUNDS\n LO s b 0\n UP s c 5\nENDATA",
             "min 1 a + 1 b + 1 c + 1 d + 0; a in [0, 1] integer; b in [0, inf] integer; c in [0, 5] "
             "integer; d in [0, inf]",
             "a.mps:5: integer columns without bounds are taken as binary ('a', 1 in all)");
}

TEST(a_default_that_the_rows_imply_needs_no_warning)
{
    reads_as("ROWS\n L c\nCOLUMNS\n m MARKER INTORG\n a c 2\n b c 3\nRHS\n r c 3\nENDATA",
             "min 0; c: -inf <= 2 a + 3 b <= 3; a in [0, 1] integer; b in [0, 1] integer", "");
}

TEST(the_first_n_row_is_the_objective_unless_another_is_named)
{
    reads_as("ROWS\n N y\n N z\nCOLUMNS\n x y 2 z 3\nRHS\n r z 9\nENDATA",
             "min 2 x + 0; z: -inf <= 3 x <= inf; x in [0, inf]", "a.mps:3: the N row 'z' is a free row");
    reads_as("OBJNAME\n z\nROWS\n N y\n N z\nCOLUMNS\n x y 2 z 3\nENDATA",
             "min 3 x + 0; y: -inf <= 2 x <= inf; x in [0, inf]", "");
}

TEST(the_objective_constant_is_minus_its_right_hand_side)
{
    reads_as(OPENING "RHS\n r z 2.5\nENDATA", "min 1 x + -2.5; c: -inf <= 1 x <= 0; x in [0, inf]",
             "a.mps:8: the right-hand side of the objective");
}

TEST(comments_are_told_from_names)
{
    reads_as("* head\nROWS $ note\n N *z* $ cost in $\n L $c *limit\n  * indented\nCOLUMNS\n"
             " $x *z* 1 $c 2 $ two 3\n y $c 3 *z 4\n\nRHS\n *r* $c 5\nBOUNDS\n UP *b* $x 1 $ one\n"
             "ENDATA\n* tail",
             "min 1 $x + 0; $c: -inf <= 2 $x + 3 y <= 5; $x in [0, 1]; y in [0, inf]", "");
}

TEST(a_comment_is_no_marker)
{
    reads_as(OPENING " y c 2 $ before 'MARKER' 'INTORG'\nENDATA",
             "min 1 x + 0; c: -inf <= 1 x + 2 y <= 0; x in [0, inf]; y in [0, inf]", "");
}

TEST(a_blank_name_repeats_the_last)
{
    reads_as("ROWS\n N  z\n L  c\n L  d\nCOLUMNS\n"
             "    x         z         1\n"
             "              c         2              d         3\nRHS\n"
             "    r         c         4\n"
             "              d         5\nENDATA",
             "min 1 x + 0; c: -inf <= 2 x <= 4; d: -inf <= 3 x <= 5; x in [0, inf]", "");
}

TEST(fixed_names_may_be_padded_by_bytes_or_by_characters)
{
    reads_as("ROWS\n N  z\nCOLUMNS\n"
             "    été café  z         1\n"
             "    é é é  z         2\n"
             "    山田 1      z                    3\nENDATA",
             "min 1 été café + 2 é é é + 3 山田 1 + 0; été café in [0, inf]; é é é in [0, inf]; 山田 1 in "
             "[0, inf]",
             "");
}

TEST(slips_do_not_pass_in_silence)
{
    refused(OPENING "RHS b c 5\nENDATA", 7, "the data must begin on the next line");
    refused(OPENING "BOUNDS LO B x 4\nENDATA", 7, "the data must begin on the next line");
    static const char *const slips[][2] = {
        {OPENING " RHS c 5\nENDATA", ":7: 'RHS' is read as a column"},
        {OPENING " M 'MARKER' 'INTEND'\nENDATA", ":7: the marker changes nothing; is an 'INTORG'"},
        {OPENING " M 'MARKER' 'INTORG'\n M 'MARKER' 'INTORG'\nENDATA",
         ":8: the marker changes nothing; is an 'INTEND'"},
        {OPENING "BOUNDS\n LO B x 9\n LO B x 4\nENDATA", ":9: the column 'x' has a second value"},
        {OPENING "BOUNDS\n MI B x -5\nENDATA", ":8: MI takes no value"},
        {OPENING "BOUNDS\n MI B x 0\n LO B x -4\n PL B x 1e30\n UP B x 1\n UP B x 1\nENDATA", ""}};
    for (int k = 0; k < COUNT_OF(slips); k++)
        assert_warns(write_text("a.mps", slips[k][0]), slips[k][1]);
}

TEST(fixed_names_may_hold_spaces)
{
    reads_as("ROWS\n N  NET COST\n G  ROW 1\nCOLUMNS\n"
             "    MARK 1    'MARKER'                 'INTORG'\n"
             "    X 1       NET COST  1.5            ROW 1     2\n"
             "    X 2       ROW 1     3              $ a comment\nRHS\n"
             "              ROW 1     4\nBOUNDS\n"
             " UP MY SET    X 1       5\n"
             " FR           X 2\nENDATA",
             "min 1.5 X 1 + 0; ROW 1: 4 <= 2 X 1 + 3 X 2 <= inf; X 1 in [0, 5] integer; X 2 in [-inf, inf] "
             "integer",
             "");
    refused("ROWS\n N  NET COST\nCOLUMNS\n"
            "    X 1       NET COST  one\nENDATA",
            4, "'one' is not a number");
}

TEST(sequence_numbers_in_the_margin_are_ignored)
{
    reads_as("ROWS\n N  z\nCOLUMNS\n"
             "    x         z         2                                               0040\nENDATA",
             "min 2 x + 0; x in [0, inf]", "");
}

TEST(numbers_are_read_in_each_spelling)
{
    reads_as(
        "ROWS\n N z\nCOLUMNS\n a z 1D2\n b z -.5d-1\n c z +3.E+1\n d z 007\nENDATA",
        "min 100 a + -0.05 b + 30 c + 7 d + 0; a in [0, inf]; b in [0, inf]; c in [0, inf]; d in [0, inf]",
        "");
}

TEST(keywords_and_numbers_may_be_names)
{
    reads_as("ROWS\n N ROWS\n L 1\nL MARKER\nCOLUMNS\n RHS ROWS 1 1 2\nENDATA 1 3\nNAME MARKER 4\n"
             "2 1 5\nRHS\nRHS 1 6\nBOUNDS\n UP BOUNDS 2 7\n FR BOUNDS RHS\nENDATA",
             "min 1 RHS + 0; 1: -inf <= 2 RHS + 3 ENDATA + 5 2 <= 6; MARKER: -inf <= 4 NAME <= 0; RHS in "
             "[-inf, inf]; ENDATA in [0, inf]; NAME in [0, inf]; 2 in [0, 7]",
             "");
}

TEST(keywords_take_any_case_and_names_keep_theirs)
{
    reads_as("name t\nrows\n\tn\tz\n\tg\tgröße\nColumns\n\tx\tgröße\t1\n\tm\t'marker'\t'intorg'\n"
             "\tX\tgröße\t2\nbounds\n\tup\tb\tX\t3\nendata",
             "min 0; größe: 0 <= 1 x + 2 X <= inf; x in [0, inf]; X in [0, 3] integer", "");
}

TEST(repeats_are_added_with_a_warning)
{
    reads_as(OPENING " x c 2\n y c 1\n x z 4\nENDATA",
             "min 5 x + 0; c: -inf <= 3 x + 1 y <= 0; x in [0, inf]; y in [0, inf]",
             "a.mps:7: the column 'x' is in the row 'c' twice\n"
             "a.mps:9: the column 'x' appears again\n"
             "a.mps:9: the column 'x' is in the row 'z' twice");
}

TEST(warnings_of_one_kind_do_not_flood)
{
    reads_as(OPENING "RHS\n r c 1 c 2\n r c 3 c 4\n r c 5 c 0\nENDATA",
             "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, inf]",
             "a.mps:8: the row\na.mps:9: the row\nno more warnings of this kind");
}

TEST(only_the_first_set_counts)
{
    reads_as(OPENING "BOUNDS\n UP a x 4\n UP b x 5\n LO x 2\n LO a x 1\nENDATA",
             "min 1 x + 0; c: -inf <= 1 x <= 0; x in [1, 4]", "a.mps:9: the set 'b' is ignored");
}

TEST(lazy_rows_are_rows_and_empty_sections_are_harmless)
{
    reads_as("ROWS\n N z\nLAZYCONS\n L c\nCOLUMNS\n x z 1 c 1\nSOS\nQUADOBJ\nENDATA\nnotes",
             "min 1 x + 0; c: -inf <= 1 x <= 0; x in [0, inf]", "a.mps:10: the text after ENDATA");
}

TEST(unsupported_features_are_refused_by_line)
{
    refused(OPENING "QUADOBJ\n x x 2\nENDATA", 8, "quadratic terms");
    refused(OPENING "QCMATRIX c\n x x 2\nENDATA", 8, "quadratic terms");
    refused(OPENING "ENDATA\nNAME\nQUADOBJ\n x x 2\nENDATA", 9, "quadratic terms");
    refused(OPENING "CSECTION k 0.0 QUAD\n x\nENDATA", 8, "conic");
}

TEST(bad_numbers_are_refused_by_line)
{
    refused(OPENING " y c 1,5\nENDATA", 7, "'1,5' has a comma");
    refused(OPENING " y c NaN\nENDATA", 7, "NaN");
    refused(OPENING " y c 1.2.3\nENDATA", 7, "not a number");
    refused(OPENING " y c 1e\nENDATA", 7, "not a number");
    refused(OPENING " y c -1e20\nENDATA", 7, "coefficient -1e+20");
    refused(OPENING " y z inf\nENDATA", 7, "cost inf");
    refused(OPENING " y c 1 z\nENDATA", 7, "number is missing");
    refused(OPENING "RHS\n r z 1e30\nENDATA", 8, "objective constant");
    refused(OPENING "RHS\n r c -1e30\nENDATA", 8, "upper limit of -infinity");
    refused(OPENING "BOUNDS\n FX b x inf\nENDATA", 8, "lower limit of +infinity");
    refused(OPENING "BOUNDS\n UP b x\nENDATA", 8, "number is missing");
}

TEST(malformed_files_are_refused_by_line)
{
    refused(OPENING " y d 1\nENDATA", 7, "row 'd' is not declared");
    refused(OPENING "BOUNDS\n UP b y 1\nENDATA", 8, "column 'y' is not declared");
    refused(OPENING "BOUNDS\n XX b x 1\nENDATA", 8, "not a bound type");
    refused(OPENING "BONDS\nENDATA", 7, "'BONDS' is not a section");
    refused(OPENING " y c 1 z 2 c 3\nENDATA", 7, "expected a name");
    refused(OPENING " m 'MARKER' 'INTOGR'\nENDATA", 7, "not 'INTOGR'");
    refused(OPENING "RHS\n r c 1\n", 8, "truncated");
    refused("ROWS\n L c\n G c\n", 3, "declared twice");
    refused("ROWS\n Q c\n", 2, "row type");
    refused("ROWS\n L c\nCOLUMNS\n c 1\nENDATA", 4, "no name");
    refused("NAME\nENDATA", 2, "no COLUMNS");
    refused("OBJSENSE UP\n", 1, "MAX or MIN");
    refused("OBJSENSE\nROWS\n", 2, "MAX or MIN");
    refused("OBJNAME y\nROWS\n N z\nCOLUMNS\nENDATA", 5, "not an N row");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sense_is_read_in_each_spelling),
        cmocka_unit_test(a_comment_does_not_set_the_sense),
        cmocka_unit_test(ranges_depend_on_the_row_type_and_their_sign),
        cmocka_unit_test(every_bound_type_is_read),
        cmocka_unit_test(the_name_of_a_set_may_be_left_out),
        cmocka_unit_test(a_negative_upper_bound_frees_only_a_default_lower_bound),
        cmocka_unit_test(marked_columns_are_binary_until_they_have_a_bound),
        cmocka_unit_test(a_default_that_the_rows_imply_needs_no_warning),
        cmocka_unit_test(the_first_n_row_is_the_objective_unless_another_is_named),
        cmocka_unit_test(the_objective_constant_is_minus_its_right_hand_side),
        cmocka_unit_test(comments_are_told_from_names),
        cmocka_unit_test(a_comment_is_no_marker),
        cmocka_unit_test(a_blank_name_repeats_the_last),
        cmocka_unit_test(fixed_names_may_be_padded_by_bytes_or_by_characters),
        cmocka_unit_test(slips_do_not_pass_in_silence),
        cmocka_unit_test(fixed_names_may_hold_spaces),
        cmocka_unit_test(sequence_numbers_in_the_margin_are_ignored),
        cmocka_unit_test(numbers_are_read_in_each_spelling),
        cmocka_unit_test(keywords_and_numbers_may_be_names),
        cmocka_unit_test(keywords_take_any_case_and_names_keep_theirs),
        cmocka_unit_test(repeats_are_added_with_a_warning),
        cmocka_unit_test(warnings_of_one_kind_do_not_flood),
        cmocka_unit_test(only_the_first_set_counts),
        cmocka_unit_test(lazy_rows_are_rows_and_empty_sections_are_harmless),
        cmocka_unit_test(unsupported_features_are_refused_by_line),
        cmocka_unit_test(bad_numbers_are_refused_by_line),
        cmocka_unit_test(malformed_files_are_refused_by_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
