#!/bin/bash
# What docs/library.md promises to keep. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

interface=$source_root/tests/fixtures/interface.txt

case_nothing_on_the_list_has_changed_or_gone() {
    "$source_root/scripts/interface" "$COPPICE" >present
    [[ $(getconf LONG_BIT) == 64 ]] || grep '^size ' "$interface" >>present # those of 64-bit machines are listed
    ! grep -vxFf present "$interface" || { echo "the lines above of $interface no longer hold" && false; }
}

case_everything_is_on_the_list() {
    "$source_root/scripts/interface" "$COPPICE" | grep -v '^size ' >present
    ! grep -vxFf "$interface" present || { echo "add the lines above to $interface" && false; }
}

run_cases "$@"
