#!/usr/bin/env bash
# Builds fuelcache for Windows on Linux, from a copy with Windows line ends, and runs it under Wine.
# It needs Debian's gcc-mingw-w64-x86-64, wine and wine64, and Rust's standard library for Windows. Without that
# library, set RUST_LIBRARY_SOURCE to the `library` folder of rust-src at the compiler's version, and it is built too.
# The argument is a fuelcache for Linux, whose plan must be the same.
set -euo pipefail
native=$(realpath "${1:?Give the path of a fuelcache that was built for Linux.}")
cd "$(dirname "$0")/.."
root=$PWD
target=x86_64-pc-windows-gnu
build=$root/target/windows
work=$(mktemp -d)
# No real browser is to be opened.
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES="winebrowser.exe,mscoree,mshtml="
trap 'wineserver --kill || true; rm -rf "$work"' EXIT

echo "Building for $target"
rm -rf "$build/source"
mkdir -p "$build/source"
cp -r Cargo.toml Cargo.lock LICENSE README.md src tests templates data samples "$build/source"
find "$build/source" -type f -exec grep -IlZ '' {} + | xargs -0 sed -i 's/\r$//; s/$/\r/'
flags=(--locked --quiet --target "$target" --target-dir "$build" --manifest-path "$build/source/Cargo.toml")
if [[ ! -d $(rustc --print target-libdir --target "$target") ]]; then
  export RUSTC_BOOTSTRAP=1 __CARGO_TESTS_ONLY_SRC_ROOT=${RUST_LIBRARY_SOURCE:?Rust has no library for $target.}
  export RUSTFLAGS="-L $build"
  for object in rsbegin rsend; do
    rustc --target "$target" --emit=obj -o "$build/$object.o" "$RUST_LIBRARY_SOURCE/rtstartup/$object.rs"
  done
  flags+=("-Zbuild-std=std,panic_unwind")
fi
CARGO_INCREMENTAL=0 cargo build "${flags[@]}"

cd "$work"
cp "$build/$target/debug/fuelcache.exe" .
# Windows has this library, but Wine 8 does not. Rust asks it for random numbers.
x86_64-w64-mingw32-gcc -shared -o bcryptprimitives.dll -x c - -ladvapi32 <<'SOURCE'
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) { return SystemFunction036(buffer, length); }
SOURCE
wineboot --init >/dev/null 2>&1

fingerprint() { "$@" --json | grep -m1 '"fingerprint"'; }

echo "init, and the same plan as on Linux"
wine fuelcache.exe init
[[ $(fingerprint wine fuelcache.exe plan scenario.toml) == "$(fingerprint "$native" plan scenario.toml)" ]]

echo "plan, in every format"
cp -r "$build/source/samples/ross" ross
for file in map.{kmz,kml,geojson,svg} plan.{json,html,xlsx,csv,gpx,mps} pack.zip; do
  wine fuelcache.exe plan 'ross\scenario.toml' -o "$file" >/dev/null
  [[ -s $file ]]
done
[[ $(fingerprint wine fuelcache.exe plan pack.zip) == "$(fingerprint "$native" plan "$root/samples/ross/scenario.toml")" ]]

echo "A script that gives no arguments gets the help"
status=0
wine cmd /c fuelcache.exe 2>help || status=$?
((status == 2))
grep -q Usage help

# The program knows a double-click by the name of its parent.
x86_64-w64-mingw32-gcc -o explorer.exe -x c - <<'SOURCE'
#include <process.h>
int main(int count, const char *const *words) { return _spawnv(_P_WAIT, words[1], words + 1); }
SOURCE
ask() { curl --silent --fail --noproxy '*' --max-time 60 "$@"; }
start_page() {
  WINEDLLOVERRIDES="$WINEDLLOVERRIDES;explorer.exe=n,b" wine ./explorer.exe fuelcache.exe "$@" >address 2>/dev/null &
  for _ in {1..150}; do grep -qs key= address || sleep 0.2; done
  address=$(tr -d '\r' <address | grep -m1 key=)
  page=${address/\?key=/}
  rm address
}

echo "A double-click opens the page, where a list is planned and saved in the user's folder"
start_page
ask "$address" | grep "Download KMZ" >/dev/null
ask --data-binary @ross/sites.csv "$page/upload?name=sites.csv" | grep '"faults":\[\]' >/dev/null
ask --data '{"do":"begin","file":"sites.csv"}' "$page/act" | grep '"faults":\[\]' >/dev/null
ask --output page.kmz "$page/download?format=map.kmz"
[[ $(head -c2 page.kmz) == PK ]]
[[ -n $(find "$WINEPREFIX" -path '*fuelcache/seasons/*.zip') ]]

echo "A file that is dropped on the program is opened on the page"
start_page pack.zip
ask "$page/state" | grep "Ross Ice Shelf season" >/dev/null
echo "The Windows program passed under Wine."
