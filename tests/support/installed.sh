# shellcheck shell=bash
# Installs the library within the current folder.

# Sets $library and $flags.
install_here() {
    MAKEFLAGS='' make -s -C "$(dirname "$COPPICE")" install DESTDIR="$PWD/root" >/dev/null
    library=$(find "$PWD/root" -name libcoppice.so)
    local description
    description=$(find "$PWD/root" -name coppice.pc)
    read -ra flags < <(PKG_CONFIG_SYSROOT_DIR=$PWD/root pkg-config --keep-system-cflags --keep-system-libs \
        --cflags --libs "$description")
    flags+=("-Wl,-rpath,$(dirname "$library")")
    if ldd "$library" | grep -q libasan; then
        flags+=(-fsanitize=address)
    fi
}
