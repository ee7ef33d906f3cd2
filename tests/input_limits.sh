#!/bin/bash
# Inputs that are too large, or claim to be, in a small address space. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

# A sanitizer reserves terabytes of addresses.
if ldd "$COPPICE" 2>/dev/null | grep -q 'lib[at]san'; then
    echo "ok input_limits # SKIP a sanitizer cannot run under ulimit -v"
    exit 0
fi

# Usage: repeat_gzip MEGABYTES TEXT. Gzip files may be joined, which is quicker than packing all of it.
repeat_gzip() {
    local copies=()
    yes "$2" | head -c 1M | gzip >part.gz
    while ((${#copies[@]} < $1)); do copies+=(part.gz); done
    cat "${copies[@]}"
}

case_a_false_header_allocates_nothing() {
    ulimit -v 200000
    local claim
    for claim in 'spp:3 1000000000:the number of columns must be' 'spp:3 100000000:the file ends before' \
        'spp:100000000 0:claims 100000000 rows' 'knapsack:1000000000 2 0:the file ends before a profit' \
        'knapsack:1000000000:the file ends before' 'binpack:1000000000 10:a count of problems or sizes must be' \
        'routing:DIMENSION 1000000000:DIMENSION must be'; do
        IFS=: read -r plugin header cause <<<"$claim"
        echo "$header" >claim.txt
        refuses "claim.txt:1: .*$cause" solve claim.txt --plugin "$plugin" --threads 1
    done
    printf '%s\n' 'DIMENSION 10000' 'EDGE_WEIGHT_FORMAT FULL_MATRIX' 'EDGE_WEIGHT_SECTION 0 1' >claim.txt
    refuses 'claim.txt:3: the matrix is short' solve claim.txt --plugin routing --threads 1
}

case_a_file_past_the_limit_is_not_read_by_any_reader() {
    ulimit -v 200000
    write_knapsack
    truncate --size 9G huge
    local cause='huge: the file is too large; the limit is 8589934592 bytes' flag
    refuses "$cause" solve huge --threads 1
    refuses "$cause" solve huge --threads 1 --plugin binpack
    for flag in --start --options --priorities; do
        refuses "$cause" solve knapsack.lp --threads 1 "$flag" huge
    done
}

case_an_endless_line_and_a_gzip_bomb_are_refused() {
    ulimit -v 500000
    refuses 'zero:1: the line is too large; the limit is 268435456 bytes' solve /dev/zero --threads 1
    repeat_gzip 2000 '* a comment' >bomb.mps.gz
    refuses 'bomb.mps.gz: the gzip data unpacks too far' solve bomb.mps.gz --threads 1
}

case_a_text_that_outgrows_the_memory_is_named() {
    ulimit -v 200000
    exits 1 solve <(yes '* a comment') --threads 1
    appears_once '^coppice: error: /dev/fd/[0-9]+: out of memory after [0-9]+ bytes' err
}

run_cases "$@"
