#!/bin/bash
# The report and the live view in headless Chromium. Arguments name the cases to run.
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
write_endless_model
cc -shared -fPIC -I "$source_root/include" "$source_root/tests/page_plugin.c" -lm -o circle.so
COPPICE=$COPPICE python3 -B "$source_root/tests/page.py" "$@"
