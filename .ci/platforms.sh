# shellcheck shell=bash
# The steps of .ci/run that try other platforms. They need Debian 12 on x86-64.

cross=$(realpath --canonicalize-missing "$target/cross")

# Debian's own Rust comes with the standard library's source, so it can build for any target.
with_debian_rust() {
    need_packages rustc-web cargo-web rust-web-clippy rust-web-src
    env PATH=/usr/bin:/bin CARGO=/usr/bin/cargo CARGO_TARGET_DIR="$cross" RUSTC_BOOTSTRAP=1 \
        CARGO_UNSTABLE_BUILD_STD=std,panic_unwind "$@"
}

need_wine() {
    need_packages gcc-mingw-w64-x86-64 wine wine64
    export WINEPREFIX=$cross/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
    # The 64-bit loader is named because plain `wine` complains that its 32-bit half is missing.
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=/usr/lib/wine/wine64
    local system=$WINEPREFIX/drive_c/windows/system32
    if [[ ! -e $system/bcryptprimitives.dll ]]; then
        mkdir -p "$WINEPREFIX"
        /usr/lib/wine/wine64 wineboot --init
        # Rust's standard library imports ProcessPrng, which Wine 8 has under another name.
        printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' >"$cross/random.def"
        x86_64-w64-mingw32-gcc -shared "$cross/random.def" -o "$system/bcryptprimitives.dll"
    fi
}

# Runs the `beebtone` command in the arguments, and fails unless it renders the same bytes as the
# Linux build.
renders_as_on_linux() {
    cargo xtask bundle
    local linux=$target/release/beebtone listing rate
    for listing in examples/{three-part-tune,drums}.bas; do
        for rate in 44100 48000; do
            "$linux" render "$listing" --rate $rate --bits 32 -o "$cross/here.wav"
            "$@" render "$listing" --rate $rate --bits 32 -o - | cmp - "$cross/here.wav"
        done
    done
}

# Loads the Windows VST3 in the tests' own host, and runs each scenario that opens no editor.
play_windows_vst3() {
    local triple=$1 scenarios scenario
    need_packages xvfb xauth
    with_debian_rust cargo build --locked --package test-host --target "$triple"
    local host=(/usr/lib/wine/wine64 "$cross/$triple/debug/test-host.exe")
    scenarios=$("${host[@]}" list --headless | tr -d '\r' | cut -d ' ' -f 2)
    for scenario in ${scenarios:?the host lists no scenario}; do
        echo "The VST3 under Wine: $scenario"
        # The framework makes a hidden window for its event loop, which Wine refuses to do without a
        # display. Wine keeps its display until its server stops, so each run waits for that.
        /usr/lib/wine/wineserver --wait
        xvfb-run --auto-servernum "${host[@]}" run "Z:$cross/bundled/Beebtone.vst3" "$scenario"
    done
}

step_windows() {
    local triple=x86_64-pc-windows-gnu
    need_wine
    cargo build --locked --package xtask
    with_debian_rust "$target/debug/xtask" dist --target $triple
    play_windows_vst3 $triple
    renders_as_on_linux /usr/lib/wine/wine64 "$cross/$triple/release/beebtone.exe"
    with_debian_rust cargo test --locked --no-fail-fast --target $triple -- --skip an_hour
}

step_arm() {
    local triple=aarch64-unknown-linux-gnu qemu=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
    need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=${qemu[*]}
    with_debian_rust cargo test --locked --target $triple --package test-arm
    with_debian_rust cargo build --locked --target $triple --package beebtone --bin beebtone \
        --no-default-features
    renders_as_on_linux "${qemu[@]}" "$cross/$triple/debug/beebtone"
}

step_macos() {
    # `cargo-clippy` is called directly because `cargo clippy` would find rustup's Clippy, not
    # Debian's.
    with_debian_rust cargo-clippy clippy --locked --target aarch64-apple-darwin --all-targets \
        -- --deny warnings
}
