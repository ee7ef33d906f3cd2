#!/bin/bash
# The knapsack plugin's files and examples. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

knapsack=(--plugin knapsack --threads 1)

# Two problems. The best of the first takes items 0 and 2, for 17.5; that of the second takes item 1, for 4.
write_problems() {
    printf '%s\n' '3 2 17.5' '10 9 7.5' '4 4 3' '1 6 2' '7 7' >first.dat
    printf '%s\n' '2 1 0' '3 4' '2 2' '3' >second.dat
    { echo 2 && cat first.dat second.dat; } >both.txt
    printf '%s\n' '2 3 // constraints, items' '10 9 7.5' '7 7' '4 4 3' '1 6 2' '17.5' >first.sac
    {
        printf '%s\n' 'The problem of each title follows it.' '2 9 // an example' '+++' 'problem ONE.DAT' '+++'
        cat first.sac
        printf '%s\n' '+++' 'problem TWO.DAT' '+++' '1 2' '3 4' '3' '2 2' '4'
    } >titled.txt
}

case_each_layout_is_read() {
    write_problems
    local file
    for file in first.dat both.txt first.sac titled.txt; do
        has_optimum 17.5 "$file" "${knapsack[@]}"
        appears_once '"stated_optimum": 17.5' result.json
        appears_once '"items_chosen": 2' result.json
    done
    gzip both.txt
    has_optimum 4 both.txt.gz --index 1 "${knapsack[@]}"
    has_optimum 4 titled.txt --index 1 "${knapsack[@]}" --solution best.sol
    appears_once '^x1 1$' best.sol
    exits 0 check titled.txt best.sol --plugin knapsack --index 1
}

case_a_short_or_malformed_file_is_refused_by_line() {
    write_problems
    head -n 9 both.txt >short.txt
    refuses 'short.txt:9: .*a capacity' solve short.txt "${knapsack[@]}"
    sed '4s/4 4/4 four/' both.txt >word.txt
    refuses 'word.txt:4: .*a weight' solve word.txt "${knapsack[@]}"
    sed '3s/9/-9/' both.txt >negative.txt
    refuses 'negative.txt:3: .*a profit' solve negative.txt "${knapsack[@]}"
    sed '1s/2/1/' both.txt >long.txt
    refuses 'long.txt:7: there is more' solve long.txt "${knapsack[@]}"
    sed '8s/$/ 5/' titled.txt >extra.txt
    refuses 'extra.txt:11: there are more numbers' solve extra.txt "${knapsack[@]}"
    sed 's/problem ONE/problem number ONE/' titled.txt >mistitled.txt
    refuses 'mistitled.txt:6: the title above' solve mistitled.txt "${knapsack[@]}"
    echo '2000000000 1 0' >huge.dat
    refuses 'huge.dat:1: .*a profit' solve huge.dat "${knapsack[@]}"
    : >empty.txt
    refuses 'empty.txt' solve empty.txt "${knapsack[@]}"
    refuses 'no knapsack file' solve "$samples/p0033.mps" "${knapsack[@]}"
    refuses 'no problem 2: its last is problem 1' solve both.txt --index 2 "${knapsack[@]}"
}

case_every_configuration_of_the_examples_proves_the_same_optimum() {
    local problem=$source_root/examples/knapsack/two.txt options optimum
    ends_as optimal "$problem" "${knapsack[@]}"
    optimum=$(field objective)
    for options in "$source_root"/examples/knapsack/*.options; do
        has_optimum "$optimum" "$problem" "${knapsack[@]}" --options "$options"
        [[ $options == */standard.options ]] || appears_once 'local_trees [1-9]' out
    done
}

run_cases "$@"
