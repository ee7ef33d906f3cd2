# shellcheck shell=bash
# Installing and building, for the scripts that source this file. Messages go to standard error, so that
# standard output is the program's or the tests'.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

build_packages=(gcc g++ make autoconf automake libtool pkgconf libopenmpi-dev openmpi-bin coinor-libclp-dev
    coinor-libcoinutils-dev zlib1g-dev libjansson-dev libnauty2-dev libmicrohttpd-dev node-d3 libcmocka-dev)
# shellcheck disable=SC2034  # for the scripts that source this file
test_packages=(locales man-db coinor-cbc glpk-utils python3 python3-pulp chromium
    slurmctld slurmd slurm-client munge iproute2)

# The usual code, without the debugging information that slows the compiler.
# shellcheck disable=SC2034  # for the scripts that source this file
werror_configuration=(--enable-werror CFLAGS=-O2 CXXFLAGS=-O2)

say() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
    say "$@"
    exit 1
}

# Shows the command's output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1 </dev/null) && return
    printf '%s\n' "$output" | tail -n 100 >&2
    return 1
}

# The processors that this process may run on, or fewer if a container's quota is less.
usable_cores() {
    local cores quota period
    cores=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
    read -r quota period < <(cat /sys/fs/cgroup/cpu.max /sys/fs/cgroup/cpu/cpu.cfs_{quota,period}_us 2>/dev/null |
        paste -s -d ' ') || true
    if [[ $quota =~ ^[0-9]+$ && $period =~ ^[1-9][0-9]*$ ]] && ((quota < cores * period)); then
        cores=$(((quota + period - 1) / period))
    fi
    echo "$cores"
}

# Installs what the build needs, and the packages named. Without dpkg it is for configure to say what is missing.
install_packages() {
    command -v dpkg-query >/dev/null || return 0
    local installed package missing=() as_root=()
    # shellcheck disable=SC2016  # the format is dpkg-query's
    installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "${build_packages[@]}" "$@" 2>/dev/null) || true
    for package in "${build_packages[@]}" "$@"; do
        [[ $'\n'$installed$'\n' == *$'\n'"installed $package"$'\n'* ]] || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    if ((EUID != 0)); then
        sudo -n true 2>/dev/null || die "some packages are missing. Install them with:
    sudo apt-get update && sudo apt-get install --no-install-recommends ${missing[*]}"
        as_root=(sudo -n)
    fi
    say "installing ${missing[*]}"
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
    quietly "${apt[@]}" update || say "the package lists could not be updated; trying those at hand"
    quietly "${apt[@]}" install -y --no-install-recommends "${missing[@]}" || die "the installation failed"
}

# Debian has no Pyomo or ruff, so they come from conda-forge, with a newer PuLP than Debian's. Fails if micromamba
# is missing.
python_tools=${COPPICE_PYTHON_TOOLS:-$root/build-python}
install_python_tools() {
    [[ ! -x $python_tools/bin/pyomo ]] || return 0
    command -v micromamba >/dev/null || return 1
    say "installing Pyomo, PuLP, ruff and mypy in $python_tools"
    quietly micromamba create --yes --prefix "$python_tools" --override-channels --channel conda-forge \
        pyomo pulp ruff mypy
}

# For the tests of lost ranks under its ULFM. Debian has only Open MPI 4.
install_open_mpi_5() {
    local prefix=${COPPICE_OPEN_MPI_5:-$root/build-openmpi5}
    [[ ! -x $prefix/bin/mpirun ]] || return 0
    command -v micromamba >/dev/null || return 1
    say "installing Open MPI 5 in $prefix"
    quietly micromamba create --yes --prefix "$prefix" --override-channels --channel conda-forge 'openmpi=5'
}

# Usage: build FOLDER TARGET [ARGUMENT OF CONFIGURE...]. Once FOLDER is configured, make keeps it up to date.
build() (
    folder=$1 target=$2
    shift 2
    cd "$root" || exit
    if ! mkdir -p "$folder" 2>/dev/null || [[ ! -w $folder ]]; then
        [[ $target == program && -x $folder/coppice ]] || die "cannot write to $root/$folder"
        say "cannot write to $root/$folder; using the program as it is"
        exit 0
    fi
    exec 9<"$root"
    flock 9 || true # keeps two builds apart, where the file system can
    if [[ ! -x configure || ! -f Makefile.in || ! -f $folder/Makefile ]]; then
        say "building in $root/$folder; the first time takes a minute or two"
        quietly autoreconf --install 9<&- || die "autoreconf failed"
        (cd "$folder" && quietly ../configure "$@" 9<&-) || die "configure failed"
    fi
    quietly make -s -C "$folder" -j "$(usable_cores)" "$target" 9<&- || die "the build failed"
)

# Usage: make_variable FOLDER NAME
make_variable() {
    make -s --no-print-directory -C "$root/$1" --eval "print-variable: ; \$(info \$($2))" print-variable
}

allow_mpi_as_root() {
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
}
