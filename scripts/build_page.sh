#!/usr/bin/env bash
# Builds the whole planner as one HTML file:  scripts/build_page.sh fuelcache.html
#
# It needs cargo, Rust's library for wasm32-unknown-unknown, gzip and base64. It builds its one other tool in the target folder.
set -euo pipefail

if (($# != 1)); then
  echo "usage: $0 FILE.html" >&2
  exit 2
fi
[[ $1 == /* ]] && output=$1 || output=$PWD/$1
target=${CARGO_TARGET_DIR:-$(dirname "$0")/../target}
mkdir -p "$target"
target=$(cd "$target" && pwd)
export CARGO_TARGET_DIR=$target
cd "$(dirname "$0")/.."

wasm=wasm32-unknown-unknown
if ! command -v cargo >/dev/null || [[ ! -d $(rustc --print target-libdir --target $wasm 2>/dev/null) ]]; then
  cat >&2 <<END
error: this needs cargo, and Rust's library for $wasm
  fix: with rustup, run: rustup target add $wasm
       with conda, install rust and rust-std-$wasm from conda-forge, and put them first on the PATH
END
  exit 1
fi

# The tool must be of the very version that the code is built with.
version=$(grep -A1 '^name = "wasm-bindgen"' Cargo.lock | sed -n 's/^version = "\(.*\)".*/\1/p')
tool=$target/page-tools
mkdir -p "$tool/src"
cp -p scripts/bind_wasm.rs "$tool/src/main.rs"
cat >"$tool/Cargo.toml" <<END
package = { name = "bind_wasm", edition = "2024" }
dependencies = { wasm-bindgen-cli-support = "=$version" }
profile.dev = { debug = false }
[workspace]
END

cargo rustc --locked --lib --crate-type cdylib --profile page --target $wasm --no-default-features --features browser
made=$target/$wasm/page/bound
cargo run --manifest-path "$tool/Cargo.toml" --target-dir "$tool/target" -- "$target/$wasm/page/fuelcache.wasm" "$made"

in_base64() { base64 | tr -d '\r\n'; }

# The page's own modules, each under its bare name. Those of templates/browser take the place of any of the same name.
import_map() {
  local module name separator=
  printf '{"imports": {'
  for module in templates/page/*.js templates/browser/{carrier,store}.js; do
    name=$(basename "$module")
    [[ $module == templates/page/* && -f templates/browser/$name ]] && continue
    printf '%s\n"%s": "data:text/javascript;charset=utf-8;base64,%s"' "$separator" "$name" "$(sed 's#from "\./#from "#' "$module" | in_base64)"
    separator=,
  done
  printf '}}'
}

policy="default-src 'none'; connect-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' data: blob:; worker-src blob:;"
policy+=" style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
page=templates/page/index.html
trap 'rm -f "$output.part"' EXIT
{
  sed '/\/KEY\//,$d' $page
  echo "<meta http-equiv=\"Content-Security-Policy\" content=\"$policy\">"
  echo "<style>"
  sed -n 's#.*href="/KEY/\(.*\.css\)".*#templates/page/\1#p' $page | xargs cat
  echo "</style>"
  sed -n '/<\/head>/,/<\/body>/p' $page | sed '$d'
  echo "<script>$(cat templates/view.js)</script>"
  echo "<script type=\"importmap\">$(import_map)</script>"
  echo "<script type=\"text/plain\" id=\"worker\">$(cat "$made/fuelcache.js" templates/browser/worker.js)</script>"
  echo "<script type=\"text/plain\" id=\"core\">$(gzip -9 -n <"$made/fuelcache_bg.wasm" | in_base64)</script>"
  echo '<script type="module">import "main.js";</script>'
  echo "</body>"
  echo "</html>"
} >"$output.part"
mv "$output.part" "$output"
echo "Wrote $output, $(($(wc -c <"$output") / 1000)) kB"
