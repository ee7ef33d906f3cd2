/* Every kind of input file gives the same result in every form that an editor or a system may give it. */
#include "tests/support/check.h"

#include <ctype.h>
#include <iconv.h>
#include <locale.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/formats/decimal.h"
#include "common/formats/output.h"
#include "master/api/handle.h"
#include "tests/support/files.h"

extern const CoppicePlugin binpack_plugin, knapsack_plugin, routing_plugin, spp_plugin;

/* The formats. Names have no letters, so that a change of case leaves them alone. */

#define MODEL                                                                                                \
    "Maximize\n _0: 3.5 _1 + 0.33333333333333331e0 _2 + é\nSubject To\n _3: 2 _1 + _2 + é <= 7.5\n"        \
    "Bounds\n _1 <= 2\n -inf <= _2 <= 1.25\nGenerals\n _1\nSOS\n _4: S1:: _2:1 é:2\nEnd\n"
#define TOUR "DIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30.5 0\n3 30 40\n"

typedef enum { AS_MODEL, AS_SOLUTION, AS_PRIORITIES, AS_OPTIONS } Use;

typedef struct {
    const char *path;
    Use use;
    const CoppicePlugin *plugin;
    const char *text;
    const char *finding; /* a part of the result */
    const char *model;   /* for a file that is none */
} Format;

static const Format formats[] = {
    {"a.lp", AS_MODEL, NULL, MODEL, .finding = "=obj= 10.5"},
    {"a.mps", AS_MODEL, NULL,
     "NAME\nOBJSENSE\n MAX\nROWS\n N _0\n L _3\nCOLUMNS\n M 'MARKER' 'INTORG'\n _1 _0 3.5 _3 2\n"
     " M 'MARKER' 'INTEND'\n é _0 1e0 _3 1\nRHS\n R _3 7.5\nRANGES\n R _3 9\nBOUNDS\n UP B _1 2\n"
     "SOS\n S2 _4\n  _1 1\n  é 2\nENDATA\n",
     .finding = "=obj= 10.5"},
    {"a.spp", AS_MODEL, &spp_plugin, "2 3\n1.5 1 1\n2e0 1 2\n4 2 1 2\n", .finding = "=obj= 3.5"},
    {"gk.dat", AS_MODEL, &knapsack_plugin, "3 2 0\n10 9 7.5\n4 4 3\n1 6 2\n7 7\n", .finding = "=obj= 17.5"},
    {"titled.txt", AS_MODEL, &knapsack_plugin,
     "Some prose.\n+++\nproblem ONE // of one\n+++\n2 3 // sizes\n10 9 7.5\n7 7\n4 4 3\n1 6 2\n0\n",
     .finding = "=obj= 17.5"},
    {"named.txt", AS_MODEL, &binpack_plugin, "1\nu_1\n10 3 2\n4.5\n5.5\n6\n", .finding = "=obj= 2"},
    {"demands.txt", AS_MODEL, &binpack_plugin, "2\n10\n4.5 3\n6 1\n", .finding = "=obj= 3"},
    {"a.tsp", AS_MODEL, &routing_plugin, "NAME : _\nTYPE : TSP\n" TOUR "EOF\n", .finding = "=obj= 121"},
    {"named.vrp", AS_MODEL, &routing_plugin,
     "NAME : _-k2\nCAPACITY : 9\n" TOUR "DEMAND_SECTION\n1 0\n2 3\n3 3\n", .finding = "=obj= 162"},
    {"remarked.vrp", AS_MODEL, &routing_plugin,
     "COMMENT : (No of trucks: 2)\nCAPACITY : 9\n" TOUR "DEMAND_SECTION\n1 0\n2 3\n3 3\n",
     .finding = "=obj= 162"},
    {"miplib.sol", AS_SOLUTION, NULL, "=obj= 1\n_1 2\né 3.75\n", "objective of 1, but its values give 10.75",
     MODEL},
    {"scip.sol", AS_SOLUTION, NULL,
     "solution status: optimal\nobjective value: 9.5\n_1 2 (obj:3.5)\né 2.5 (obj:1)\n", "objective 9.5",
     MODEL},
    {"cbc.sol", AS_SOLUTION, NULL, "Optimal - objective value 9.5\n 0 _1 2 0\n 2 é 2.5 1\n", "objective 9.5",
     MODEL},
    {"highs.sol", AS_SOLUTION, NULL,
     "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 12\n# Columns 2\n_1 2\né 2.5\n# "
     "Rows 1\n_3 "
     "6.5\n",
     "objective of 12, but its values give 9.5", MODEL},
    {"priced.sol", AS_SOLUTION, &binpack_plugin, "@x00000000 1.0\n", "objective 1", "1 10 4"},
    {"a.ord", AS_PRIORITIES, NULL, "NAME\n UP _1 3.0\n DN é -2\nENDATA\n", " UP _1        3", MODEL},
    {"a.options", AS_OPTIONS, &routing_plugin,
     "# a comment\ntime-limit = 2.5\nemphasis feasibility # why\npool.max-bytes = 1.5 "
     "MiB\nrouting.vehicles=2\n",
     "pool.max-bytes=1536K", TOUR},
};

/* The result of a file is all that a user could see of it, as one text. */

static void append_file(FILE *result, const char *path)
{
    Bytes bytes = read_bytes(path);
    fputs((char *)bytes.data, result);
    free(bytes.data);
}

/* Without the file's name. */
static void append_warning(void *result, CoppiceLogKind kind, const char *line)
{
    if (kind == COPPICE_LOG_WARNING)
        fprintf(result, "warning%s\n", strstr(line, ": ") ? strstr(line, ": ") : line);
}

static bool use_model(Coppice *coppice, const char *path, FILE *result)
{
    if (coppice_set_file(coppice, COPPICE_SOLUTION_FILE, "out.sol") || coppice_read_model(coppice, path) ||
        coppice_write_model(coppice, "out.lp") || coppice_write_model(coppice, "out.mps") ||
        coppice_solve(coppice))
        return false;
    append_file(result, "out.lp");
    append_file(result, "out.mps");
    append_file(result, "out.sol");
    return true;
}

static bool use_solution(Coppice *coppice, const char *path, FILE *result)
{
    CoppiceCheck check;
    if (coppice_check_solution(coppice, path, &check))
        return false;
    fprintf(result, "objective %s %s\n", format_number(check.objective).text, check.worst_violation);
    return true;
}

static bool use_priorities(Coppice *coppice, const char *path, FILE *result)
{
    if (coppice_read_priorities(coppice, path) || coppice_write_priorities(coppice, "out.ord"))
        return false;
    append_file(result, "out.ord");
    return true;
}

static bool use_options(Coppice *coppice, const char *path, FILE *result)
{
    if (coppice_read_options(coppice, path))
        return false;
    for (const Option *option = option_table; option < option_table + option_count; option++)
        fprintf(result, "%s=%s\n", option->name,
                option_value_text(option, option_load(option, &coppice->options)).text);
    for (int k = 0; k < coppice->plugin.brief.settings.count; k++)
        fprintf(result, "%s\n", coppice->plugin.brief.settings.items[k]);
    return true;
}

static char *result_of(const Format *format, const char *path)
{
    static bool (*const uses[])(Coppice * coppice, const char *path,
                                FILE *result) = {[AS_MODEL] = use_model,
                                                 [AS_SOLUTION] = use_solution,
                                                 [AS_PRIORITIES] = use_priorities,
                                                 [AS_OPTIONS] = use_options};
    char *text = NULL;
    size_t size = 0;
    FILE *result = open_memstream(&text, &size);
    Coppice *coppice = coppice_create();
    assert_int_equal(coppice_set_plugin(coppice, format->plugin, NULL), COPPICE_OK);
    assert_int_equal(coppice_set_option(coppice, "threads", "1"), COPPICE_OK);
    if (format->model)
        assert_int_equal(coppice_read_model(coppice, write_text("model", format->model)), COPPICE_OK);
    coppice_set_log(coppice, append_warning, result);
    if (!uses[format->use](coppice, path, result))
        fprintf(result, "error: %s\n", coppice_error(coppice));
    coppice_free(coppice);
    fclose(result);
    return text;
}

/* The forms */

typedef enum { AS_IT_IS, UPPER_CASE, LOWER_CASE } LetterCase;
typedef enum { IN_FILE, IN_GZIP, IN_PIPE } Carrier;

typedef struct {
    const char *name;
    const char *start, *line_end, *last_line_end, *space; /* NULL leaves them */
    LetterCase letter_case;                               /* of the text and of the file's name */
    const char *encoding, *folder;
    Carrier carrier;
    bool in_locale;
} Form;

#define MARK "\xef\xbb\xbf"
#define AWKWARD_FOLDER "l'été à Łódź (2)"

static const Form forms[] = {
    {"CRLF", .line_end = "\r\n"},
    {"CR", .line_end = "\r"},
    {"a byte-order mark", .start = MARK},
    {"UTF-16LE", .start = MARK, .encoding = "UTF-16LE"},
    {"UTF-16BE", .start = MARK, .encoding = "UTF-16BE"},
    {"UTF-16 without a mark", .encoding = "UTF-16LE"},
    {"tabs", .space = "\t"},
    {"more spaces", .space = "   "},
    {"no-break spaces", .space = "\xc2\xa0"},
    {"no-break spaces of Latin-1", .space = "\xa0"},
    {"narrow spaces", .space = "\u202f"},
    {"wide spaces and invisible marks", .space = "\u200b\u3000\u200e"},
    {"blank lines", .start = "\n \n", .line_end = "\n\n\t\n"},
    {"trailing spaces", .line_end = " \t \n"},
    {"no final newline", .last_line_end = ""},
    {"upper case", .letter_case = UPPER_CASE},
    {"lower case", .letter_case = LOWER_CASE},
    {"spaces and accents in the path", .folder = AWKWARD_FOLDER},
    {"gzip", .carrier = IN_GZIP},
    {"a pipe", .carrier = IN_PIPE},
    {"a foreign locale", .letter_case = UPPER_CASE, .in_locale = true},
    {"a foreign locale and lower case", .letter_case = LOWER_CASE, .in_locale = true},
    {"all at once", MARK "\r\n", " \r\n\r\n", "", "\t", UPPER_CASE, "UTF-16LE", AWKWARD_FOLDER, IN_GZIP,
     true},
};

static char in_case(char letter, const Form *form)
{
    int byte = (unsigned char)letter;
    return (char)(form->letter_case == UPPER_CASE   ? toupper(byte)
                  : form->letter_case == LOWER_CASE ? tolower(byte)
                                                    : byte);
}

typedef struct {
    char bytes[4096];
    size_t size;
} Content;

static Content retyped(const char *text, const Form *form)
{
    Content content;
    char *end = stpcpy(content.bytes, form->start ? form->start : "");
    for (; *text; text++) {
        const char *line_end = !text[1] && form->last_line_end ? form->last_line_end : form->line_end;
        const char *replacement = *text == '\n' ? line_end : *text == ' ' ? form->space : NULL;
        end = stpcpy(end, replacement ? replacement : (char[]){in_case(*text, form), '\0'});
        if (*text == '@') /* the name of a generated variable has an x */
            *end++ = *++text;
    }
    content.size = (size_t)(end - content.bytes);
    return content;
}

static Content encoded(Content plain, const char *encoding)
{
    Content content;
    char *from = plain.bytes, *to = content.bytes;
    size_t room = sizeof content.bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &from, &plain.size, &to, &room), 0);
    iconv_close(converter);
    content.size = (size_t)(to - content.bytes);
    return content;
}

static void put_content(FILE *file, const void *context)
{
    const Content *content = context;
    fwrite(content->bytes, 1, content->size, file);
}

static bool has_locale;

static char *result_in_form(const Format *format, const Form *form)
{
    Content content = retyped(format->text, form);
    if (form->encoding)
        content = encoded(content, form->encoding);
    char path[256];
    snprintf(path, sizeof path, "%s/%s%s", form->folder ? form->folder : ".", format->path,
             form->carrier == IN_GZIP ? ".gz" : "");
    for (char *letter = strrchr(path, '/'); *letter; letter++)
        *letter = in_case(*letter, form);
    int ends[2] = {-1, -1};
    if (form->carrier == IN_PIPE) {
        assert_true(pipe(ends) == 0 && write(ends[1], content.bytes, content.size) == (ssize_t)content.size);
        close(ends[1]);
        snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    } else {
        assert_true(write_atomically_unsynced(path, put_content, &content, &(Error){0}));
    }
    setlocale(LC_ALL, "C");
    if (form->in_locale)
        assert_true(setlocale(LC_NUMERIC, "foreign") && setlocale(LC_CTYPE, "foreign"));
    char *result = result_of(format, path);
    setlocale(LC_ALL, "C");
    if (form->carrier == IN_PIPE)
        close(ends[0]);
    return result;
}

static void assert_forms_agree(bool in_locale)
{
    for (const Format *format = formats; format < formats + COUNT_OF(formats); format++) {
        char *usual = result_in_form(format, &(Form){0});
        assert_contains(usual, format->finding);
        for (const Form *form = forms; form < forms + COUNT_OF(forms); form++) {
            if (form->in_locale != in_locale)
                continue;
            char *result = result_in_form(format, form);
            if (strcmp(result, usual) != 0)
                fail_msg("%s with %s gives\n%s\nand not\n%s", format->path, form->name, result, usual);
            free(result);
        }
        free(usual);
    }
}

TEST(every_format_gives_the_same_result_in_every_form)
{
    assert_forms_agree(false);
}

TEST(the_locale_of_the_host_program_changes_no_result)
{
    if (!has_locale)
        skip();
    assert_forms_agree(true);
}

TEST(a_decimal_comma_is_refused_by_name_in_every_format)
{
    for (const Format *format = formats; format < formats + COUNT_OF(formats); format++) {
        char *text = duplicate_text(format->text);
        for (char *at = text + 1; *at; at++)
            if (*at == '.' && is_digit(at[-1]) && is_digit(at[1]))
                *at = ',';
        char *result = result_of(format, write_text(format->path, text));
        assert_contains(result, format->path);
        assert_contains(result, "has a comma");
        free(result);
        free(text);
    }
}

static void assert_no_decimal_comma(const char *text)
{
    for (const char *at = text; *at; at++)
        if (is_digit(at[0]) && at[1] == ',' && is_digit(at[2]))
            fail_msg("there is a decimal comma in: %s", text);
}

static void keep_line(void *log, CoppiceLogKind kind, const char *line)
{
    (void)kind;
    fprintf(log, "%s\n", line);
}

TEST(the_log_messages_and_json_have_a_decimal_point_in_any_locale)
{
    if (!has_locale)
        skip();
    FILE *log = fopen("log", "w");
    Coppice *coppice = coppice_create();
    coppice_set_log(coppice, keep_line, log);
    assert_non_null(setlocale(LC_NUMERIC, "foreign"));
    coppice_read_options(coppice, write_text("options", "threads 1\ncutoff 20.5"));
    coppice_set_file(coppice, COPPICE_MODEL_FILE, write_text("model", MODEL));
    coppice_set_file(coppice, COPPICE_JSON_FILE, "out.json");
    coppice_solve(coppice);
    coppice_read_options(coppice, write_text("options", "cutoff inf"));
    coppice_solve(coppice);
    coppice_read_options(coppice, write_text("options", "all-optimal on\ngap 1.5"));
    append_file(log, "out.json");
    coppice_solve(coppice);
    fputs(coppice_error(coppice), log);
    setlocale(LC_ALL, "C");
    coppice_free(coppice);
    fclose(log);
    char *text = (char *)read_bytes("log").data;
    assert_no_decimal_comma(text);
    assert_contains(text, "the cutoff, 20.5");
    assert_contains(text, "\"objective\": 10.5");
    assert_contains(text, "not 1.5");
    free(text);
}

/* As in Turkish, there is a decimal comma, and I is not the capital of i. */
static bool make_locale(const char *folder)
{
    write_text("foreign.txt",
               "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n"
               "LC_CTYPE\ntoupper (<U0061>,<U0041>)\ntolower (<U0041>,<U0061>)\nEND LC_CTYPE\n");
    setenv("LOCPATH", folder, 1);
    if (system("localedef --force --inputfile ./foreign.txt ./foreign >/dev/null 2>&1") < 0 ||
        !setlocale(LC_NUMERIC, "foreign") || !setlocale(LC_CTYPE, "foreign"))
        return false;
    bool is_foreign = *localeconv()->decimal_point == ',' && tolower('I') != 'i';
    setlocale(LC_ALL, "C");
    return is_foreign;
}

static int set_up(void **state)
{
    if (enter_scratch_folder(state) != 0)
        return -1;
    has_locale = make_locale(*state);
    return mkdir(AWKWARD_FOLDER, 0700);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_gives_the_same_result_in_every_form),
        cmocka_unit_test(the_locale_of_the_host_program_changes_no_result),
        cmocka_unit_test(a_decimal_comma_is_refused_by_name_in_every_format),
        cmocka_unit_test(the_log_messages_and_json_have_a_decimal_point_in_any_locale),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch_folder);
}
