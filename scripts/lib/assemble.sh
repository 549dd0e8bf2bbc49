#!/usr/bin/env bash
# Trunk runs this after each build. It turns Trunk's output into the hosted page, its service worker and the
# single file, each page under a policy that allows only its own script.
set -euo pipefail

public=$TRUNK_SOURCE_DIR/public
cd "$TRUNK_STAGING_DIR"

sha256_hex() {
  if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -c1-64
}

one_line_base64() {
  base64 | tr -d '\n'
}

sha256_base64() {
  printf '%b' "$(sha256_hex | sed 's/../\\x&/g')" | one_line_base64
}

# Arguments: whether this is the single file, and a command that prints the source of a program.
build_constant() {
  printf 'const BUILD = { version: "%s", singleFile: %s, ' "$version" "$1"
  printf 'bytes: { app: %d, worker: %d }, app: "' "$(($(wc -c <"$app")))" "$(($(wc -c <"$worker")))"
  "$2" "$app"
  printf '", worker: "'
  "$2" "$worker"
  printf '", reader: "'
  "$2" "$reader"
  printf '" };\n'
}

by_address() { printf '%s' "$1"; }
inline() { one_line_base64 <"$1"; }

# Arguments: the file to write, what the page may fetch, and those of build_constant.
write_page() {
  # A browser drops carriage returns before it hashes a script, so the hash here must be without them too.
  {
    printf '"use strict";\n'
    build_constant "$3" "$4"
    for program in app worker reader; do
      printf 'function %sBindings() {\n%s\nreturn wasm_bindgen;\n}\n' "$program" "$(cat "$program.js")"
    done
    cat "$public/boot.js"
  } | tr -d '\r' >script.js
  local policy
  policy="default-src 'none'; script-src 'sha256-$(sha256_base64 <script.js)' 'wasm-unsafe-eval'; $2"
  policy+="; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
  while IFS= read -r line || [[ -n $line ]]; do
    case $line in
      *'<!-- policy -->'*) printf '    <meta http-equiv="Content-Security-Policy" content="%s" />\n' "$policy" ;;
      *'<!-- program -->'*) printf '<script>' && cat script.js && printf '</script>\n' ;;
      *) printf '%s\n' "$line" ;;
    esac
  done <template.html >"$1"
}

# Prints the name of a program's packed file. The page unpacks it, since not every host compresses what it serves.
pack() {
  local name
  name=$1-$(sha256_hex <"$1_bg.wasm" | cut -c1-16).bin
  gzip -9 -n <"$1_bg.wasm" >"$name" && printf '%s' "$name"
}

app=$(pack app)
worker=$(pack worker)
reader=$(pack reader)
version=$(cat index.html ./*_bg.wasm "$public"/*.js "$TRUNK_SOURCE_DIR/scripts/lib/assemble.sh" | sha256_hex | cut -c1-16)
mv index.html template.html

write_page index.html "connect-src 'self'; worker-src 'self' blob:" false by_address
write_page tiltlab.html "worker-src blob:" true inline
{ build_constant false by_address && cat "$public/service-worker.js"; } >service-worker.js
rm -f template.html script.js {app,worker,reader}{.js,_bg.wasm}
