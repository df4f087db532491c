#!/usr/bin/env bash
# Builds an archive that runs without Rust, in target/dist, and prints its path.
#
#   scripts/release.sh                               for this machine
#   scripts/release.sh x86_64-unknown-linux-musl     for any Linux, however old its C library
#   scripts/release.sh x86_64-pc-windows-gnu         with MinGW-w64 and zip
#
# PROFILE=dev packs the build that the tests use instead.
set -euo pipefail
cd "$(dirname "$0")/.."

host=$(rustc --print host-tuple)
target=${1:-$host}
profile=${PROFILE:-release}
build=${CARGO_TARGET_DIR:-target}
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
name=orthocut-$version-$target
stage=$build/dist/$name

flags=(--locked --profile "$profile" --package orthocut)
built=$build
if [ "$target" != "$host" ]; then
  flags+=(--target "$target")
  built=$build/$target
fi
program=orthocut
[[ $target == *windows* ]] && program=orthocut.exe
cargo build "${flags[@]}"

rm -rf "$stage"
mkdir -p "$stage"
cp "$built/${profile/#dev/debug}/$program" README.md LICENSE-APACHE LICENSE-MIT "$stage"
cp -R docs schemas "$stage"
mkdir "$stage/campaigns"
cp campaigns/*.toml campaigns/*.csv "$stage/campaigns"

# The licences of the crates in the program ask that their texts go with it.
folders=$(cargo metadata --locked --format-version 1 --filter-platform "$target" |
  grep -o '"manifest_path":"[^"]*"' | cut -d '"' -f 4 | sed 's|\\\\|/|g; s|/Cargo.toml$||')
cargo tree --locked --package orthocut --target "$target" --edges normal,no-proc-macro \
  --prefix none --no-dedupe --format '{p} {l}' | grep -v '^orthocut' | sort -u |
  while read -r crate release licence; do
    printf '======== %s %s: %s\n\n' "$crate" "$release" "$licence"
    folder=$(grep -F "/$crate-${release#v}" <<<"$folders" | sed -n 1p)
    find "$folder" -maxdepth 3 -type f \
      \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) -exec cat {} +
    echo
  done >"$stage/THIRD-PARTY-LICENCES.txt"

cd "$build/dist"
if [[ $target == *windows* ]]; then
  archive=$name.zip
  rm -f "$archive"
  zip -qr "$archive" "$name"
else
  archive=$name.tar.gz
  tar -czf "$archive" "$name"
fi
rm -r "$name"
echo "$PWD/$archive"
