#!/usr/bin/env bash
# Finds or installs the tools that a command needs, and runs it with them on the path.
#
#   scripts/setup.sh NEED... [-- COMMAND...]
#
# Each NEED names a need_ function below. A tool that is already on the path is used if its version
# will do. Others go to a cache folder, GAS_TARIFF_TOOLS. Only Debian's packages are installed
# system-wide, and only by root. This has to run under macOS's bash 3.2, with BSD's utilities.
set -euo pipefail
cd "$(dirname "$0")/.."

# The PDF library needs a later Rust than the rest of the code.
least_rust=1.92
least_node=20.19
least_chromium=111
least_firefox=115
# Binaryen 116 cannot parse the bundles, and this is the oldest release that is known to.
least_wasm_opt=121
least_actionlint=1.7
conda_rust=1.96.0
trunk=0.21.14
bindgen=$(sed -n 's/^wasm-bindgen = { version = "=\([0-9.]*\)".*/\1/p' Cargo.toml)
geckodriver=0.37.1
cargo_fuzz=0.13.2

tools=${GAS_TARIFF_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/gas-tariff}
export PATH="$tools/rust-$conda_rust/bin:$tools/prebuilt/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
# Cargo would otherwise try to share make's job slots.
unset MAKEFLAGS MFLAGS

has() { command -v "$1" >/dev/null; }
say() { echo "setup: $*" >&2; }
fail() { say "$*"; exit 1; }

# The first number that a program gives as its version, or nothing if it does not run.
version() { "$1" --version 2>/dev/null | grep -Eo '[0-9]+(\.[0-9]+)*' | head -n 1 || true; }
at_least() { [ "$(printf '%s\n' "$(version "$1")" "$2" | sort -t. -k1,1n -k2,2n -k3,3n | head -n 1)" = "$2" ]; }

# The path of the first of these programs that is at least the given version.
first_of() {
  local least=$1 name
  shift
  for name in "$@"; do
    if at_least "$name" "$least"; then command -v "$name" && return; fi
  done
  return 1
}

debian() {
  has apt-get && [ "$(id -u)" = 0 ] || return 1
  say "installing $* with apt-get"
  apt-get -qq update >&2 && DEBIAN_FRONTEND=noninteractive apt-get -qq --yes --no-install-recommends install "$@" >/dev/null
}

# crate PROGRAM CRATE VERSION [CARGO_FLAGS...] puts exactly that version of a program on the path.
# It is built unoptimised, because optimising it takes longer than all that it is asked to do.
crate() {
  local program=$1 name=$2 wanted=$3 folder=$tools/$2-$3
  shift 3
  PATH=$folder/bin:$PATH
  [ "$(version "$program")" != "$wanted" ] || return 0
  need_rust
  say "building $name $wanted into $folder, which takes a few minutes, once"
  CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false CARGO_PROFILE_DEV_OVERFLOW_CHECKS=false \
    cargo install --quiet --force --debug --no-default-features "$name" --version "$wanted" --root "$folder" "$@" ||
    fail "install it yourself: cargo install $name --version $wanted $*"
  hash -r
}

# The last resort, for a machine on which rustup cannot download.
conda_toolchain() {
  has micromamba || return 1
  say "installing Rust $conda_rust from conda-forge into $tools/rust-$conda_rust"
  micromamba create --quiet --yes --prefix "$tools/rust-$conda_rust" --channel conda-forge \
    "rust=$conda_rust" "rust-std-wasm32-unknown-unknown=$conda_rust" >&2 && hash -r
}

with_rustup() {
  has rustup || return 1
  say "running rustup $*"
  rustup "$@" >&2
}

need_rust() {
  at_least rustc $least_rust || conda_toolchain || fail "install Rust $least_rust or later, with rustup (https://rustup.rs), or run: rustup update"
  has cc || debian build-essential || fail "install a C compiler (Debian: sudo apt-get install build-essential; macOS: xcode-select --install)"
}

need_clippy() {
  need_rust
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 || with_rustup component add clippy rustfmt || conda_toolchain ||
    fail "install Clippy and rustfmt: rustup component add clippy rustfmt"
}

need_wasm() {
  need_rust
  [ -d "$(rustc --print sysroot)/lib/rustlib/wasm32-unknown-unknown" ] || with_rustup target add wasm32-unknown-unknown || conda_toolchain ||
    fail "install Rust's wasm target: rustup target add wasm32-unknown-unknown"
}

need_trunk() { crate trunk trunk $trunk --locked; }

# Its lock file names a release of webpki-roots that not every mirror of the registry has.
need_bindgen() { crate wasm-bindgen wasm-bindgen-cli "$bindgen"; }

# npm_packages SET [NPM_FLAGS...] installs from package-lock.json. A copy of it records each set that is there.
npm_packages() {
  local set=$1
  shift
  { at_least node $least_node && has npm; } || fail "install Node.js $least_node or later, with npm (https://nodejs.org)"
  if cmp -s package-lock.json node_modules/.all || cmp -s package-lock.json "node_modules/.$set"; then return; fi
  say "installing npm packages into node_modules"
  npm ci --no-audit --no-fund --ignore-scripts --loglevel=error "$@" >&2
  cp package-lock.json "node_modules/.$set"
}

need_esbuild() { npm_packages build --omit=dev; }

need_node() { npm_packages all --include=dev; }

# Trunk runs the first wasm-opt on the path. A native one is quicker than npm's, which runs in Node.
need_wasm_opt() {
  at_least wasm-opt $least_wasm_opt && return
  need_esbuild
  PATH=$PWD/node_modules/binaryen/bin:$PATH
}

find_chromium() {
  first_of $least_chromium "${CHROMIUM:-chromium}" chromium-browser google-chrome '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome'
}

find_chromedriver() { first_of $least_chromium "${CHROMEDRIVER:-chromedriver}"; }

need_browser() {
  { find_chromium && find_chromedriver; } >/dev/null || debian chromium chromium-driver chromium-headless-shell || true
  { CHROMIUM=$(find_chromium) && CHROMEDRIVER=$(find_chromedriver); } ||
    fail "install Chromium $least_chromium or later and its ChromeDriver (Debian: sudo apt-get install chromium chromium-driver), or set CHROMIUM and CHROMEDRIVER"
  CHROMIUM_SHELL=$(first_of $least_chromium "${CHROMIUM_SHELL:-chromium-headless-shell}" "$CHROMIUM")
  export CHROMIUM CHROMEDRIVER CHROMIUM_SHELL
}

find_firefox() { first_of $least_firefox "${FIREFOX:-firefox-esr}" firefox; }

# WebKitWebDriver and Xvfb cannot be asked for their versions.
need_other_browsers() {
  local missing=
  find_firefox >/dev/null || missing="$missing firefox-esr"
  has WebKitWebDriver || missing="$missing webkit2gtk-driver"
  { has xvfb-run && has xauth; } || missing="$missing xvfb xauth"
  # shellcheck disable=SC2086
  [ -z "$missing" ] || debian $missing || fail "install Firefox and WebKit's driver (Debian: sudo apt-get install$missing), or set FIREFOX"
  FIREFOX=$(find_firefox) || fail "install Firefox $least_firefox or later, or set FIREFOX"
  export FIREFOX
  crate geckodriver geckodriver $geckodriver --locked
}

# Neither crates.io nor npm has actionlint from its makers. Outside CI, the command is skipped without it.
need_actionlint() {
  at_least actionlint $least_actionlint && return
  [ -z "${CI:-}" ] || fail "install actionlint $least_actionlint or later (https://github.com/rhysd/actionlint)"
  say "the workflow is not checked, because actionlint $least_actionlint or later is not on the path (https://github.com/rhysd/actionlint)"
  exit 0
}

# For CI, which must have actionlint and starts with no tools. The others save it minutes of compiling.
need_prebuilt() {
  local packages="actionlint=$least_actionlint trunk=$trunk binaryen=$least_wasm_opt geckodriver=$geckodriver"
  has micromamba && [ "$(cat "$tools/prebuilt/.packages" 2>/dev/null)" != "$packages" ] || return 0
  say "installing actionlint, Trunk, Binaryen and geckodriver from conda-forge into $tools/prebuilt"
  # shellcheck disable=SC2086
  micromamba create --quiet --yes --prefix "$tools/prebuilt" --channel conda-forge $packages >&2
  echo "$packages" >"$tools/prebuilt/.packages"
  hash -r
}

need_duckdb() {
  PATH=$tools/python/bin:$PATH
  python3 -c 'import duckdb' 2>/dev/null && return
  say "installing DuckDB into $tools/python"
  { python3 -m venv "$tools/python" && "$tools/python/bin/pip" install --quiet duckdb; } || fail "install Python 3 with venv, or: pip install duckdb"
  hash -r
}

need_fuzz() {
  has c++ || debian g++ || fail "install a C++ compiler, for libFuzzer"
  crate cargo-fuzz cargo-fuzz $cargo_fuzz --locked
}

while [ "${1:---}" != -- ]; do
  "need_$1"
  shift
done
if [ $# -gt 1 ]; then shift && exec "$@"; fi
