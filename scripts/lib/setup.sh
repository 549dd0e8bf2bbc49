# shellcheck shell=bash
# Sourced by the other scripts. Each need_* function installs one thing if it is missing, and says so.
# Tools and build output live outside the checkout, where a second clone reuses them.

TRUNK_VERSION=0.21.14
BINDGEN_VERSION=0.2.130 # Must equal the version in Cargo.toml.
CONDA_RUST_VERSION=1.96 # The first for which conda-forge has the wasm target.
WASM=wasm32-unknown-unknown
# Roughly how long each takes to compile on two cores.
TRUNK_MINUTES=10
BINDGEN_MINUTES=2
PAGE_MINUTES=6

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${TILTLAB_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/tiltlab}
export PATH=$cache/tools/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
cd "$root" || exit
mkdir -p "$cache"

say() { printf 'tiltlab: %s\n' "$*" >&2; }
fail() { say "$*" && exit 1; }
have() { command -v "$1" >/dev/null; }

# Fails where there is no apt, or no way to become root.
install_packages() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  have apt-get || return 1
  if [[ $EUID -ne 0 ]]; then
    have sudo || return 1
    as_root=(sudo "${as_root[@]}")
  fi
  say "installing system packages: $*"
  "${as_root[@]}" apt-get update -qq >&2 && "${as_root[@]}" apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# Arguments: a command, and the Debian packages that provide it.
need_command() {
  have "$1" || install_packages "${@:2}" || fail "$1 is needed. Install it, and run this again."
}

# Cargo judges freshness by file times, which say nothing when two clones share a build folder.
claim_target() {
  export CARGO_TARGET_DIR=$cache/$1
  mkdir -p "$CARGO_TARGET_DIR"
  if [[ $(cat "$CARGO_TARGET_DIR/checkout" 2>/dev/null) != "$root" ]]; then
    find "$CARGO_TARGET_DIR" -maxdepth 4 -path '*/.fingerprint/tiltlab-*' -prune -exec rm -rf {} +
    printf '%s' "$root" >"$CARGO_TARGET_DIR/checkout"
  fi
}

need_rust() {
  have cargo || fail "Rust is needed. Install it from https://rustup.rs, and run this again."
}

has_wasm_target() {
  [[ -d $(rustc --print target-libdir --target $WASM) ]]
}

# Arguments: a folder in the cache, and ready-built packages from conda-forge. Fails without micromamba.
from_conda() {
  have micromamba || return 1
  say "fetching ready-built ${*:2} into $cache/$1"
  micromamba create --quiet --yes --prefix "$cache/$1" --override-channels --channel conda-forge "${@:2}" >&2 && return
  rm -rf "${cache:?}/$1"
  say "micromamba could not fetch that"
  return 1
}

need_conda_toolchain() {
  [[ -d $cache/conda-rust/lib/rustlib/$WASM ]] || from_conda conda-rust "rust=$CONDA_RUST_VERSION" "rust-std-$WASM=$CONDA_RUST_VERSION"
}

need_rustup_toolchain() {
  has_wasm_target && return
  have rustup || return 1
  say "adding Rust's $WASM target"
  RUSTUP_DOWNLOAD_TIMEOUT=60 RUSTUP_MAX_RETRIES=1 rustup target add $WASM || say "rustup could not fetch it"
  has_wasm_target
}

# Sets toolchain. Where rustup cannot fetch the target, conda-forge has it ready-built. One that has built here
# before is kept, so that its work is not lost.
need_wasm_target() {
  need_rust
  local choices=(rustup conda)
  if [[ -n ${TILTLAB_WASM_TOOLCHAIN:-} ]]; then
    choices=("$TILTLAB_WASM_TOOLCHAIN")
  elif ! has_wasm_target && [[ -e $cache/target-wasm-conda ]]; then
    choices=(conda rustup)
  fi
  for toolchain in "${choices[@]}"; do
    [[ $toolchain =~ ^(rustup|conda)$ ]] || fail "TILTLAB_WASM_TOOLCHAIN must be rustup or conda"
    if "need_${toolchain}_toolchain"; then return; fi
  done
  fail "Rust's $WASM target is needed. Run 'rustup target add $WASM', and then this again."
}

# Each compiler has its own build folder, or they would redo each other's work.
wasm_folder() {
  if [[ $toolchain == rustup ]]; then echo target-wasm; else echo "target-wasm-$toolchain"; fi
}

# Arguments: a command, and the version that it must have.
has_version() {
  [[ $("$1" --version 2>/dev/null) == *" $2" ]]
}

# Arguments: the crate, its version, and flags for cargo install.
compile_tool() {
  CARGO_TARGET_DIR=$cache/tools/build cargo install --quiet --force --debug --root "$cache/tools" "$1@$2" "${@:3}"
  rm -rf "$cache/tools/build"
}

# Arguments: the minutes that this step and the later ones take, and what it does.
step() {
  say "$2 (about $1 minutes to go on two cores)"
}

# Argument: the minutes of building that will follow.
need_page_tools() {
  local later=${1:-0} for_bindgen=0
  need_wasm_target
  has_version wasm-bindgen-test-runner $BINDGEN_VERSION || for_bindgen=$BINDGEN_MINUTES
  if ! has_version trunk $TRUNK_VERSION; then
    if from_conda conda-trunk "trunk=$TRUNK_VERSION"; then
      mkdir -p "$cache/tools/bin"
      ln -sf "$cache/conda-trunk/bin/trunk" "$cache/tools/bin/trunk"
    else
      step $((TRUNK_MINUTES + for_bindgen + later)) "compiling Trunk $TRUNK_VERSION into $cache/tools"
      compile_tool trunk $TRUNK_VERSION --locked
    fi
  fi
  if [[ $for_bindgen -gt 0 ]]; then
    step $((for_bindgen + later)) "compiling wasm-bindgen $BINDGEN_VERSION into $cache/tools"
    compile_tool wasm-bindgen-cli $BINDGEN_VERSION
  fi
  cargo fetch --quiet --locked
}

# Runs a command with the host's compiler and build folder.
natively() (
  claim_target target-native
  "$@"
)

# Runs a command with the compiler that can build for wasm.
for_wasm() (
  claim_target "$(wasm_folder)"
  case $toolchain in
    rustup) "$@" ;;
    conda) env PATH="$cache/tools/bin:$cache/conda-rust/bin:$PATH" "$@" ;;
  esac
)

# Arguments: build or serve, and more flags for Trunk.
run_trunk() {
  need_page_tools $PAGE_MINUTES
  if [[ ! -d $cache/$(wasm_folder)/$WASM/page ]]; then
    step $PAGE_MINUTES "building the page for the first time"
  elif [[ $1 == build ]]; then
    say "building what has changed in the page"
  fi
  # Trunk reads NO_COLOR as a flag, and stops at the usual value of 1.
  for_wasm env -u NO_COLOR trunk "$1" --release --offline --locked --skip-version-check "${@:2}"
}

need_node_modules() {
  need_command npm nodejs npm
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    say "installing the npm packages for tests"
    npm ci --no-audit --no-fund --loglevel=error >&2
    cp package-lock.json node_modules/.installed-lock
  fi
}

# Sets CHROMIUM, unless the user has.
need_chromium() {
  need_node_modules
  local name
  for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    if have "$name"; then
      CHROMIUM=$(command -v "$name") && export CHROMIUM && return
    fi
  done
  if grep -qs '^ID=debian' /etc/os-release && install_packages chromium fonts-liberation; then
    CHROMIUM=$(command -v chromium)
  else
    say "downloading Playwright's Chromium, unless it is there"
    npx playwright-core install chromium >&2
    CHROMIUM=$(node -p 'require("playwright-core").chromium.executablePath()')
  fi
  export CHROMIUM
}

# Arguments: the environment's name, and its PyPI packages. Puts it first on the PATH.
need_python_packages() {
  local folder=$cache/python-$1
  need_command python3 python3 python3-venv
  if [[ $(cat "$folder/packages" 2>/dev/null) != "${*:2}" ]]; then
    say "installing from PyPI into $folder: ${*:2}"
    python3 -m venv "$folder" || { install_packages python3-venv && python3 -m venv "$folder"; }
    "$folder/bin/pip" install --quiet "${@:2}" >&2
    printf '%s' "${*:2}" >"$folder/packages"
  fi
  export PATH=$folder/bin:$PATH
}

# Arguments: an R package, and its Debian package.
need_r_package() {
  Rscript -e "library($1)" >/dev/null 2>&1 || install_packages r-base-core "$2" || fail "R with $1 is needed. Install it, and run this again."
}
