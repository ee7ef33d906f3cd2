#!/bin/bash
# The installed library, as another project uses it. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"
# shellcheck source=tests/support/installed.sh
source "$(dirname "$0")/support/installed.sh"

case_the_example_builds_and_runs() {
    install_here
    cc -std=c99 -Wall -Wextra -pedantic -Werror "$source_root/examples/production.c" "${flags[@]}" -o production
    ./production >out
    appears_once '^optimal: profit 1440, 10 chairs, 5 tables, 5 shelves$' out
    appears_once '^optimal: profit 1338, 12 chairs, 3 tables, 6 shelves$' out
}

case_the_piecewise_example_builds_and_runs() {
    install_here
    cc -std=c99 -Wall -Wextra -pedantic -Werror "$source_root/examples/piecewise.c" "${flags[@]}" -lm -o piecewise
    ./piecewise >out
    appears_once '^optimal: cost 5600, 0 from north, 260 from east, 440 from south$' out
}

case_the_header_suits_cplusplus() {
    install_here
    printf '%s\n' '#include <coppice.h>' 'int main() { coppice_free(coppice_create()); }' >user.cpp
    c++ -Wall -Wextra -pedantic -Werror user.cpp "${flags[@]}" -o user
    ./user
}

case_a_decimal_comma_in_the_callers_locale_changes_nothing() {
    install_here
    localedef -i de_DE -f ISO-8859-1 ./comma
    write_pure_lp
    cat >user.c <<'END'
#include <coppice.h>
#include <locale.h>
#include <stdio.h>
static void print(void *context, CoppiceLogKind kind, const char *line) { puts(line); }
int main(void)
{
    setlocale(LC_ALL, "comma");
    Coppice *coppice = coppice_create();
    coppice_set_log(coppice, print, NULL);
    int failed = coppice_set_option(coppice, "gap", "0.25") || coppice_read_model(coppice, "pure.lp") ||
                 coppice_set_objective(coppice, COPPICE_MAXIMIZE, 0.5) ||
                 coppice_set_file(coppice, COPPICE_JSON_FILE, "result.json") || coppice_solve(coppice);
    printf("mine %g\n", coppice_objective(coppice));
    coppice_free(coppice);
    return failed;
}
END
    cc user.c "${flags[@]}" -o user
    ASAN_OPTIONS=detect_leaks=0 LOCPATH=$PWD ./user >out # glibc leaks the search path
    appears_once '^mine 36,5$' out
    appears_once '^Objective +36\.5$' out
    holds 'near(objective, 36.5)'
}

# A new function goes on the list with `scripts/interface`, and is then there for good.
case_exactly_the_listed_functions_are_exported() {
    install_here
    nm -D --defined-only "$library" | awk '{ print $3 }' | sort >exported
    sed -n 's/^function [^(]*\b\(coppice_[a-z_]*\)(.*/\1/p' "$source_root/tests/fixtures/interface.txt" | sort >listed
    diff exported listed
}

run_cases "$@"
