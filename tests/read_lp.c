/* The dialects of the LP format, and its faults. */
#include "tests/support/check.h"

#include "tests/support/files.h"

/* Three lines, which leave the constraints open. */
#define OPENING "Minimize\n x + y\nSubject To\n"

static void reads_as(const char *text, const char *description, const char *warnings)
{
    assert_reads_as(write_text("a.lp", text), description, warnings);
}

static void refused(const char *text, long line, const char *cause)
{
    assert_refused(write_text("a.lp", text), line, cause);
}

TEST(sections_are_read_in_each_spelling)
{
    reads_as("MAXIMIZE\n x\nSUBJECT TO\n c: x <= 4\nBOUNDS\n x <= 3\nGENERALS\n x\nEND",
             "max 1 x + 0; c: -inf <= 1 x <= 4; x in [0, 3] integer", "");
    reads_as("maximise z: x such that c: x < 4 bound x < 3 gen x end",
             "max 1 x + 0; c: -inf <= 1 x <= 4; x in [0, 3] integer", "");
    reads_as("Max:\n\tx\ns.t.\n\tc : x =< 4\nBounds\n\t3 >= x\nInteger\n\tx\nsemi-continuous\n"
             "sos\nEnd\n",
             "max 1 x + 0; c: -inf <= 1 x <= 4; x in [0, 3] integer", "");
    reads_as("Maximum x\nst:\nLazy Constraints\nc:\nx\n<=\n4\nBounds x <= 3\nGeneral x\nEnd",
             "max 1 x + 0; c: -inf <= 1 x <= 4; x in [0, 3] integer", "");
}

TEST(the_objective_may_be_empty_or_have_constants)
{
    reads_as("min\nst\nend", "min 0", "");
    reads_as("min\n obj:\nst\n x >= 1\nend", "min 0; R1: 1 <= 1 x <= inf; x in [0, inf]", "");
    reads_as("max\n 2 + 3 x - 7\nst\nend", "max 3 x + -5; x in [0, inf]", "");
}

TEST(terms_are_read_in_each_spelling)
{
    reads_as(OPENING "c:2x-.5y>=-1\nEnd",
             "min 1 x + 1 y + 0; c: -1 <= 2 x + -0.5 y <= inf; x in [0, inf]; y in [0, inf]", "");
    reads_as(OPENING "c: 2 * x - - 1e1y + -1 x == +3\nEnd",
             "min 1 x + 1 y + 0; c: 3 <= 1 x + 10 y <= 3; x in [0, inf]; y in [0, inf]", "");
    reads_as(OPENING "c: 1D2 x +\n 2\n y => 1d1\nEnd",
             "min 1 x + 1 y + 0; c: 10 <= 100 x + 2 y <= inf; x in [0, inf]; y in [0, inf]", "");
    reads_as(OPENING "c: x − y ≥ –2\nEnd",
             "min 1 x + 1 y + 0; c: -2 <= 1 x + -1 y <= inf; x in [0, inf]; y in [0, inf]", "");
}

TEST(repeated_terms_are_added)
{
    reads_as(OPENING "c: x + y + 2 x - y <= 1\nEnd",
             "min 1 x + 1 y + 0; c: -inf <= 3 x <= 1; x in [0, inf]; y in [0, inf]", "");
    reads_as("min x + 2 x\nend", "min 3 x + 0; x in [0, inf]", "");
}

TEST(constants_and_variables_may_be_on_either_side)
{
    reads_as(OPENING "c: 2 + x - 5 >= 1\nEnd",
             "min 1 x + 1 y + 0; c: 4 <= 1 x <= inf; x in [0, inf]; y in [0, inf]", "");
    reads_as(
        OPENING "c: x <= 2 y + 3\n -x >= -4\nEnd",
        "min 1 x + 1 y + 0; c: -inf <= 1 x + -2 y <= 3; R2: -4 <= -1 x <= inf; x in [0, inf]; y in [0, inf]",
        "");
    reads_as(OPENING "c: 5 >= x + 1\n d: 0 >= -1\n - y = 0\nEnd",
             "min 1 x + 1 y + 0; c: -inf <= 1 x <= 4; d: -1 <= <= inf; R3: 0 <= -1 y <= 0; x in [0, inf]; y "
             "in [0, inf]",
             "");
    reads_as(OPENING "c: >= -infinity d: x <= 1e30\nEnd",
             "min 1 x + 1 y + 0; c: -inf <= <= inf; d: -inf <= 1 x <= inf; x in [0, inf]; y in [0, inf]", "");
}

TEST(ranges_run_either_way)
{
    reads_as(OPENING "c: -2 <= x\n - y + 1 <= 6\nEnd",
             "min 1 x + 1 y + 0; c: -3 <= 1 x + -1 y <= 5; x in [0, inf]; y in [0, inf]", "");
    reads_as(OPENING "c: 6 >= x >= -inf\nEnd",
             "min 1 x + 1 y + 0; c: -inf <= 1 x <= 6; x in [0, inf]; y in [0, inf]", "");
}

TEST(the_halves_of_a_written_range_are_joined_only_while_they_match)
{
    reads_as(OPENING "c: x <= 6\n\\ the lower side of the same row:\n x >= 2\nEnd",
             "min 1 x + 1 y + 0; c: 2 <= 1 x <= 6; x in [0, inf]; y in [0, inf]", "");
    reads_as(
        OPENING "c: y + x <= 6\n\\ the lower side of the same row:\n x >= 2\nEnd",
        "min 1 x + 1 y + 0; c: -inf <= 1 x + 1 y <= 6; R2: 2 <= 1 x <= inf; x in [0, inf]; y in [0, inf]",
        "");
}

TEST(bounds_are_read_in_each_spelling)
{
    reads_as(OPENING "Bounds\n x FREE\nEnd", "min 1 x + 1 y + 0; x in [-inf, inf]; y in [0, inf]", "");
    reads_as(OPENING "Bounds\n x = -2\nEnd", "min 1 x + 1 y + 0; x in [-2, -2]; y in [0, inf]", "");
    reads_as(OPENING "Bounds\n -Infinity <= x <= +INF\nEnd",
             "min 1 x + 1 y + 0; x in [-inf, inf]; y in [0, inf]", "");
    reads_as(OPENING "Bounds\n x >= -1e30\n x <= 5\nEnd", "min 1 x + 1 y + 0; x in [-inf, 5]; y in [0, inf]",
             "");
    reads_as(OPENING "Bounds\n 5 >= x >= - 1\nEnd", "min 1 x + 1 y + 0; x in [-1, 5]; y in [0, inf]", "");
    reads_as(OPENING "Bounds\n inf >= x\n -3 <= x\nEnd", "min 1 x + 1 y + 0; x in [-3, inf]; y in [0, inf]",
             "");
    reads_as(OPENING "Bounds\n 1D1 <= x\nEnd", "min 1 x + 1 y + 0; x in [10, inf]; y in [0, inf]", "");
    reads_as(OPENING "Bounds\n x <= -1\nEnd", "min 1 x + 1 y + 0; x in [0, -1]; y in [0, inf]",
             "a.lp:5: 'x' has a negative upper bound");
}

TEST(a_binary_meets_its_bounds_too)
{
    reads_as(OPENING "Bounds\n x = 0\nBinary\n x\nEnd",
             "min 1 x + 1 y + 0; x in [0, 0] integer; y in [0, inf]", "");
    reads_as(OPENING "Bounds\n -1 <= x <= 5\nBin x\nEnd",
             "min 1 x + 1 y + 0; x in [0, 1] integer; y in [0, inf]", "a.lp:6: the binary 'x'");
}

TEST(keywords_may_be_names)
{
    reads_as("min\n obj: end + 2 bin + st\nst\n bounds: bin + max >= 1\n end - st <= 2\n max = 3\n"
             "bounds\n bin <= 4\n end free\ngeneral\n bin\n end\nend",
             "min 1 end + 2 bin + 1 st + 0; bounds: 1 <= 1 bin + 1 max <= inf; R2: -inf <= 1 end + -1 st <= "
             "2; R3: 3 <= 1 max <= 3; end in [-inf, inf] integer; bin in [0, 4] integer; st in [0, inf]; max "
             "in [0, inf]",
             "");
    reads_as("min inflow + 2 inf + free\nbounds\n free free\n inf <= 2\nend",
             "min 1 inflow + 2 inf + 1 free + 0; inflow in [0, inf]; inf in [0, 2]; free in [-inf, inf]", "");
}

TEST(a_keyword_that_may_be_a_name_gets_a_warning)
{
    reads_as(OPENING "Bounds:\n x >= -1\nEnd",
             "min 1 x + 1 y + 0; Bounds: -1 <= 1 x <= inf; x in [0, inf]; y in [0, inf]",
             "a.lp:4: 'Bounds:' names a row");
    reads_as("min bin + x\ngeneral\nbin\nx\nend", "min 1 bin + 1 x + 0; bin in [0, inf]; x in [0, 1] integer",
             "a.lp:3: 'bin' opens a section");
}

TEST(names_may_have_subscripts_and_any_script)
{
    reads_as("min x[a-b,-1]+y(1,2)-größe\nst\n 1-a: x[a-b,-1] >= 1 \\ note: x <= 2\nend",
             "min 1 x[a-b,-1] + 1 y(1,2) + -1 größe + 0; 1-a: 1 <= 1 x[a-b,-1] <= inf; x[a-b,-1] in [0, "
             "inf]; y(1,2) in [0, inf]; größe in [0, inf]",
             "");
}

TEST(a_name_that_looks_like_an_exponent_gets_a_warning)
{
    reads_as("min 2d+3e\nend", "min 2 d + 3 e + 0; d in [0, inf]; e in [0, inf]", "");
    reads_as("min 2d1 + 3e1\nend", "min 2 d1 + 30; d1 in [0, inf]",
             "'2d1' is read as a coefficient and a name\n'3e1' is read as a constant");
}

TEST(every_row_gets_a_name_of_its_own)
{
    reads_as(OPENING "x >= 1\n R1: y >= 2\n R1: y <= 3\nEnd",
             "min 1 x + 1 y + 0; R1_1: 1 <= 1 x <= inf; R1: 2 <= 1 y <= inf; R1_3: -inf <= 1 y <= 3; x in "
             "[0, inf]; y in [0, inf]",
             "a.lp:6: a second row is named 'R1'");
}

TEST(a_variable_that_is_only_declared_gets_a_warning)
{
    reads_as("min x\ngeneral X\nend", "min 1 x + 0; x in [0, inf]; X in [0, inf] integer",
             "a.lp:2: 'X' is in no constraint");
}

TEST(unsupported_features_are_refused_by_line)
{
    refused("min x + [ x ^ 2 ] / 2\nend", 1, "quadratic terms");
    refused(OPENING "c: [ x * y ] <= 1\nEnd", 4, "quadratic terms");
    refused(OPENING "c: x * y <= 1\nEnd", 4, "quadratic terms");
    refused(OPENING "c: x^2 <= 1\nEnd", 4, "quadratic terms");
    refused(OPENING "General Constraints\n x = MAX ( y )\nEnd", 5, "general constraints");
    refused("Minimize multi-objectives\n a: x\nEnd", 1, "multiple objectives");
    refused(OPENING "Maximize\n x\nEnd", 4, "multiple objectives");
}

TEST(a_dash_subtracts_unless_it_is_within_a_name)
{
    const char *subtracts = "min 1 x + 0; c: -5 <= 1 x <= inf; x in [0, inf]";
    reads_as("min x\nst\n c: x >= –5\nend", subtracts, "");
    reads_as("min x\nst\n c: x >= \2265\nend", subtracts, "");
    reads_as("min x\nst\n c: x >= 2–7\nend", subtracts, "");
    reads_as("min 2a–b + a–b\nend", "min 3 a–b + 0; a–b in [0, inf]", "'a–b' is read as one name");
    reads_as("min 2π + 3Öà\nend", "min 2 π + 3 Öà + 0; π in [0, inf]; Öà in [0, inf]", "");
}

static void warns(const char *constraints, const char *warning)
{
    char text[256];
    snprintf(text, sizeof text, OPENING "%s\nEnd", constraints);
    assert_warns(write_text("a.lp", text), warning);
}

TEST(a_slip_that_makes_a_variable_gets_a_warning)
{
    warns("x <= 10 kg", ":4: 'kg' is read as a variable, which is named nowhere else");
    warns("x <= 1O\n y <= 2O", ":4: 'O' is read as a variable, which is only on right sides");
    static const char *const slips[] = {"x <= 10 %", "x <= $10",  "x <= €10", "x <= (10)",
                                        "x <= ½",    "x <= １０", "x/2 <= 1", "x² <= 1",
                                        "3 ×x <= 1", "x + y!=3",  "x <= y;",  "x <= 10 #cap"};
    for (int k = 0; k < COUNT_OF(slips); k++)
        warns(slips[k], "is read as a variable");
    warns("x\227y <= 1", "is read as one name");
    static const char *const meant[] = {"x + y = total",
                                        "x <= 10 y",
                                        "x <= 10 z\nBinary\n z",
                                        "x - slack = 1",
                                        "x + a/b <= 1\n a/b >= y",
                                        "x + 2\212x <= 1",
                                        "x + 山田　太郎 >= －5\n 山田　太郎 <= 1"};
    for (int k = 0; k < COUNT_OF(meant); k++)
        warns(meant[k], "");
}

TEST(bad_numbers_are_refused_by_line)
{
    refused(OPENING "c: 1,5 x <= 1\nEnd", 4, "'1,5' has a comma");
    refused(OPENING "c: x <= 1,5\nEnd", 4, "'1,5' has a comma");
    refused(OPENING "c: x <= 1 000\nEnd", 4, "found '000'");
    refused(OPENING "c: x <= 1\u202f000\nEnd", 4, "found '000'");
    refused(OPENING "c: x <= 1’000\nEnd", 4, "'1’000' is not a number");
    refused(OPENING "c: x <= 1\222000\nEnd", 4, "is not a number");
    refused(OPENING "c: x <= 10€\nEnd", 4, "'10€' is not a number");
    refused(OPENING "c: x <= 5%\nEnd", 4, "'5%' is not a number");
    refused(OPENING "c: 3×x <= 1\nEnd", 4, "'3×x' is not a number");
    refused(OPENING "c: x <= nan\nEnd", 4, "NaN");
    refused(OPENING "c: x +\n NaN y <= 1\nEnd", 5, "NaN");
    refused(OPENING "Bounds\n nan <= x\nEnd", 5, "NaN");
    refused(OPENING "c: 1e20 x <= 1\nEnd", 4, "coefficient 1e+20");
    refused("min inf x\nend", 1, "cost inf");
    refused(OPENING "c: x + inf <= 1\nEnd", 4, "constant among the terms");
    refused(OPENING "c: x >= inf\nEnd", 4, "lower limit of +infinity");
}

TEST(malformed_files_are_refused_by_line)
{
    refused(OPENING "c: x + y\n d: x <= 1\nEnd", 5, "found 'd'");
    refused(OPENING "c: x y <= 1\nEnd", 4, "found 'y'");
    refused(OPENING "c: x <=\nEnd", 5, "right-hand side");
    refused(OPENING "c: x <> 1\nEnd", 4, "found '<>'");
    refused(OPENING "c: 1 <= x >= 0\nEnd", 4, "comparisons of a range");
    refused(OPENING "c: 2 (x + y) <= 1\nEnd", 4, "found '(x'");
    refused(OPENING "c: 1/2x <= 1\nEnd", 4, "found '/2x'");
    refused(OPENING "c: x <= 1;\nEnd", 4, "found ';'");
    refused(OPENING "Bounds\n 2 x <= 1\nEnd", 5, "a comparison");
    refused(OPENING "General\n x, y\nEnd", 5, "found 'x,'");
    refused(OPENING "c: x <= 1\n", 4, "truncated");
    refused(OPENING "End\n c: x <= 1", 5, "nothing after End");
    refused("c: x <= 1\nEnd", 1, "Minimize or Maximize");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sections_are_read_in_each_spelling),
        cmocka_unit_test(the_objective_may_be_empty_or_have_constants),
        cmocka_unit_test(terms_are_read_in_each_spelling),
        cmocka_unit_test(repeated_terms_are_added),
        cmocka_unit_test(constants_and_variables_may_be_on_either_side),
        cmocka_unit_test(ranges_run_either_way),
        cmocka_unit_test(the_halves_of_a_written_range_are_joined_only_while_they_match),
        cmocka_unit_test(bounds_are_read_in_each_spelling),
        cmocka_unit_test(a_binary_meets_its_bounds_too),
        cmocka_unit_test(keywords_may_be_names),
        cmocka_unit_test(a_keyword_that_may_be_a_name_gets_a_warning),
        cmocka_unit_test(names_may_have_subscripts_and_any_script),
        cmocka_unit_test(a_name_that_looks_like_an_exponent_gets_a_warning),
        cmocka_unit_test(every_row_gets_a_name_of_its_own),
        cmocka_unit_test(a_variable_that_is_only_declared_gets_a_warning),
        cmocka_unit_test(unsupported_features_are_refused_by_line),
        cmocka_unit_test(a_dash_subtracts_unless_it_is_within_a_name),
        cmocka_unit_test(a_slip_that_makes_a_variable_gets_a_warning),
        cmocka_unit_test(bad_numbers_are_refused_by_line),
        cmocka_unit_test(malformed_files_are_refused_by_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
