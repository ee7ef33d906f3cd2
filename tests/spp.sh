#!/bin/bash
# The set partitioning plugin's files and examples. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1

spp=(--plugin spp --threads 1)
crews=$source_root/examples/crews.spp # GLPK finds 5505

# Its optimum is 6.5, with the first and the fourth column. The last is a dearer copy of the first.
write_triangle() {
    printf '%s\n' '3 6' '2 2 1 2' '3 2 3 2' '3 2 1 3' '4.5 1 3' '9 1' ' 1' '4 2 2 1' >triangle.txt
}

write_triangle_model() {
    printf '%s\n' Minimize ' 2 a + 3 b + 3 c + 4.5 d + 9 e + 4 f' 'Subject To' ' one: a + c + e + f = 1' \
        ' two: a + b + f = 1' ' three: b + c + d = 1' Binaries ' a b c d e f' End >triangle.lp
}

case_each_format_is_read() {
    write_triangle
    has_optimum 6.5 triangle.txt "${spp[@]}" --solution best.sol
    appears_once '^ +1 4$' out
    appears_once '^x3 1$' best.sol
    exits 0 check triangle.txt best.sol --plugin spp
    gzip triangle.txt
    has_optimum 6.5 triangle.txt.gz "${spp[@]}"
    write_triangle_model
    has_optimum 6.5 triangle.lp "${spp[@]}" --solution best.sol
    appears_once '^d 1$' best.sol
    echo '0 0' >nothing.txt
    has_optimum 0 nothing.txt "${spp[@]}"
}

case_the_json_has_the_reduced_size() {
    write_triangle
    has_optimum 6.5 triangle.txt "${spp[@]}" --set spp.reduce=off
    appears_once '"reduced_columns": 6\b' result.json
    appears_once '"reduced_rows": 3\b' result.json
    has_optimum 6.5 triangle.txt "${spp[@]}" --set spp.clext=off --set spp.domr=off --set spp.dtwo=off
    appears_once '"reduced_columns": 5\b' result.json
    has_optimum 6.5 triangle.txt "${spp[@]}" --set spp.reduce=maximal
    appears_once '"reduced_columns": 0\b' result.json
}

case_a_bad_file_is_refused_by_line() {
    write_triangle
    head -n 6 triangle.txt >short.txt
    refuses 'short.txt:6: the file ends before a row' solve short.txt "${spp[@]}"
    sed '3s/3 2$/4 2/' triangle.txt >range.txt
    refuses "range.txt:3: a row of a column must be .* from 1 to 3, not '4'" solve range.txt "${spp[@]}"
    sed '3s/3 2$/2 2/' triangle.txt >twice.txt
    refuses 'twice.txt:3: column 2 has row 2 twice' solve twice.txt "${spp[@]}"
    sed '5s/4.5/dear/' triangle.txt >word.txt
    refuses 'word.txt:5: the cost of a column' solve word.txt "${spp[@]}"
    sed '1s/6/5/' triangle.txt >long.txt
    refuses 'long.txt:8: the file goes on after its 5 columns' solve long.txt "${spp[@]}"
    : >empty.txt
    refuses 'empty.txt:1: the file ends before the number of rows' solve empty.txt "${spp[@]}"
    refuses 'no problem 1' solve triangle.txt --index 1 "${spp[@]}"
}

case_a_model_of_another_form_is_refused_by_name() {
    write_triangle_model
    sed '/two:/s/=/>=/' triangle.lp >covering.lp
    refuses 'row two is no equation' solve covering.lp "${spp[@]}"
    sed '/three:/s/d/2 d/' triangle.lp >weighted.lp
    refuses 'column d has a coefficient other than 1' solve weighted.lp "${spp[@]}"
    sed 's/ a b c d e f/ a b c d f/' triangle.lp >mixed.lp
    refuses 'column e is continuous' solve mixed.lp "${spp[@]}"
}

case_a_row_that_no_column_covers_is_infeasible() {
    write_triangle
    sed '1s/3/4/' triangle.txt >bare.txt
    ends_as infeasible bare.txt "${spp[@]}"
    appears_once 'No column covers row 4' out
}

case_the_example_is_solved_by_default_and_as_in_the_thesis() {
    has_optimum 5505 "$crews" "${spp[@]}"
    has_optimum 5505 "$crews" "${spp[@]}" --options "$source_root/examples/thesis.options"
    appears_once '"cover_holes": [1-9]' result.json
    appears_once '"follow_on_candidates": [1-9]' result.json
}

case_both_layouts_under_mpirun() {
    launcher=(mpirun --oversubscribe --bind-to none -np 5)
    local layout
    for layout in compact split; do
        has_optimum 5505 "$crews" "${spp[@]}" --layout "$layout" --set spp.packing-holes=on
    done
}

run_cases "$@"
