#!/bin/bash
# The manual: the commands that its pages show, the man page and the completion. Arguments name the cases to run.
# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/support/cases.sh
source "$(dirname "$0")/support/cases.sh"

readonly MOST_RANKS=5

# The lines of a page's `sh` blocks, but for blocks that follow the comment <!-- not run -->.
commands_of() {
    awk '/^```/ { is_run = $0 == "```sh" && previous != "<!-- not run -->"; previous = ""; next }
         is_run { print }
         NF { previous = $0 }' "$1"
}

# A checkout that is built already, with an installation on PATH, two models, and a small mpirun.
make_checkout() {
    MAKEFLAGS='' make -s -C "$(dirname "$COPPICE")" install DESTDIR="$PWD/root" >/dev/null
    local library
    library=$(find "$PWD/root" -name libcoppice.so)
    mkdir -p checkout/build tools
    cp -r "$source_root"/{apps,examples,include,scripts} checkout/
    printf '#!/bin/sh\n' | tee checkout/{configure,Makefile.in} >checkout/scripts/test # which is running this
    chmod +x checkout/configure
    echo 'program:' >checkout/build/Makefile
    ln -s "$COPPICE" "$COPPICE-cbc" checkout/build/
    cp "$source_root/examples/facility.lp" checkout/model.lp
    gzip <"$samples/p0033.mps" >checkout/model.mps.gz
    cat >tools/mpirun <<END
#!/bin/bash
words=("\$@")
for k in "\${!words[@]}"; do
    [[ \${words[k]} != -np ]] || ((words[k + 1] <= $MOST_RANKS)) || words[k + 1]=$MOST_RANKS
done
OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none exec $(command -v mpirun) "\${words[@]}"
END
    if ldd "$library" | grep -q libasan; then
        printf '#!/bin/bash\nexec %s -fsanitize=address "$@"\n' "$(command -v cc)" >tools/cc
    fi
    chmod +x tools/*
    PATH=$PWD/tools:$(dirname "$(find "$PWD/root" -name coppice-cbc)"):${COPPICE_PYTHON_TOOLS:+$COPPICE_PYTHON_TOOLS/bin:}$PATH
    export LD_LIBRARY_PATH=${library%/*} PKG_CONFIG_PATH=${library%/*}/pkgconfig PKG_CONFIG_SYSROOT_DIR=$PWD/root
}

case_the_commands_that_the_pages_show_succeed() {
    make_checkout
    shopt -s nullglob
    local page
    for page in "$source_root"/README.md "$source_root"/docs/{usage,library,modelling-tools,*tutorial*}.md; do
        echo "$page"
        commands_of "$page" >commands
        test -s commands
        rm -rf copy
        cp -a checkout copy
        (cd copy && timeout 150 bash -e -x -o pipefail ../commands) >out 2>err </dev/null
    done
}

case_the_man_page_has_every_option_and_is_well_formed() {
    exits 0 options --man
    MANWIDTH=200 man --warnings --local-file out >page 2>err
    test ! -s err
    "$COPPICE" options | awk 'NR > 1 { print "--" $1 }' >names
    "$COPPICE" --help | awk '/^  --[a-z-]+ / { print $1 }' >>names
    awk '{ print $1 }' page | sort -u >entries
    [[ $(sort -u names | comm -23 - entries) == '' ]]
    appears_once '^ +explain MODEL$' page
}

# completes 'OFFERS' WORD...
completes() {
    COMP_WORDS=(coppice "${@:2}") COMP_CWORD=$(($# - 1))
    _coppice
    [[ ${COMPREPLY[*]} == "$1" ]] || { echo "'${*:2}' offers '${COMPREPLY[*]}'" && return 1; }
}

case_the_completion_offers_commands_flags_and_choices() {
    exits 0 options --completion
    # shellcheck source=/dev/null
    source ./out
    completes explain ex
    completes --time-limit solve model.lp --time-l
    completes --cuts.gomory solve --cuts.gom
    completes '' convert --time-l
    completes --sos-markers convert --sos
    completes '' check --absolute
    completes 'always auto' solve --kernel a
    completes 'auto compact split' solve --layout =
    completes split solve --layout = s
    completes '' solve mod
}

run_cases "$@"
