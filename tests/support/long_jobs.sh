# shellcheck shell=bash
# What the tests of checkpoints, soaks and batch scripts share.
# shellcheck source=tests/support/cases.sh
source "$(dirname "${BASH_SOURCE[0]}")/cases.sh"

export COPPICE OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_odls_base_sigkill_timeout=0 # or mpirun lingers for seconds after each refusal
export OMPI_MCA_pml=ob1                     # one host: skip the slow search for networks
export OMPI_MCA_mpi_yield_when_idle=0       # or on a loaded machine a rank gives up its core at every probe

# A market split problem that the dense kernel solves in a moment, and the sparse LP only in a long while.
# Its optimum, by enumeration, is:
# shellcheck disable=SC2034
readonly MARKET_OPTIMUM=2
write_market_split() {
    print_market_split 4 28 7 >market.lp
}

# saved KEY [CHECKPOINT]: a value that `coppice inspect` reports.
saved() {
    "$COPPICE" inspect "${2:-checkpoint}" --quiet --json /dev/stdout | sed -n "s/^  \"$1\": \"\?\([^\",]*\).*/\1/p"
}

# Set partitioning, as in OR-Library. Each row also has a dear column of its own.
write_partitioning() {
    awk 'function draw(count) { state = state * 75 % 65537; return state % count }
    BEGIN {
        rows = 40; columns = 500; state = 3
        print rows, columns + rows
        for (j = 0; j < columns; j++) {
            line = ""; size = 0
            for (i = 1; i <= rows; i++) if (draw(rows) < 5 || (i == rows && !size)) { line = line " " i; size++ }
            print 10 * size + draw(12), size line
        }
        for (i = 1; i <= rows; i++) print 30, 1, i
    }' >partitioning.txt
}

# One multidimensional knapsack problem, as in OR-Library.
write_knapsacks() {
    awk 'function draw(count) { state = state * 75 % 65537; return state % count }
    BEGIN {
        rows = 8; items = 45; state = 5
        print 1 "\n" items, rows, 0
        for (j = 0; j < items; j++) {
            for (i = 0; i < rows; i++) { weight[i, j] = 1 + draw(1000); sum[i] += weight[i, j]; worth[j] += weight[i, j] }
            print int(worth[j] / rows) + draw(300)
        }
        for (i = 0; i < rows; i++) for (j = 0; j < items; j++) print weight[i, j]
        for (i = 0; i < rows; i++) print int(sum[i] / 2)
    }' >knapsacks.txt
}

# A vehicle routing problem, as in CVRPLIB.
write_deliveries() {
    awk 'function draw(count) { state = state * 75 % 65537; return state % count }
    BEGIN {
        nodes = 38; state = 9
        print "NAME: deliveries\nTYPE: CVRP\nVEHICLES: 6\nDIMENSION: " nodes "\nCAPACITY: 70"
        print "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION"
        for (i = 1; i <= nodes; i++) print i, draw(100), draw(100)
        print "DEMAND_SECTION"
        for (i = 1; i <= nodes; i++) print i, i == 1 ? 0 : 3 + draw(16)
        print "DEPOT_SECTION\n1\n-1"
    }' >deliveries.vrp
}

# Triples of items that each fill one of 83 bins exactly.
write_triplets() {
    python3 "$source_root/tests/bench/falkenauer.py" triplets 249 1 >triplets.txt
}

soak() {
    "$source_root/scripts/soak.py" --longest-delay 0.1 --checkpoint-every 0.03 --timeout 100 "$@" >out 2>err
}

tallies() {
    local kind
    for kind; do
        appears_once "^$kind: [1-9]" out
    done
}
