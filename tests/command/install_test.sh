#!/usr/bin/env bash
# Installs into a scratch folder, runs the command there, and builds the program of docs/api.md against it, as
# it is now and as it was released.
set -euo pipefail
build=$1
source=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix installed
mv installed moved

moved/bin/shoal example conical-island
moved/bin/shoal run conical-island.toml --set time.end=1 --quiet
test -s conical-island_results/results.nc

tar -xf "$source/tests/studies/release-1.tar.xz" docs/api.md
listing() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/p" "$page" | sed '1d;$d'; }
for page in "$source/docs/api.md" docs/api.md; do
  rm -rf program
  mkdir program
  listing cpp > program/main.cpp
  listing cmake > program/CMakeLists.txt
  cmake -S program -B program/build -DCMAKE_PREFIX_PATH="$scratch/moved"
  cmake --build program/build
  diff <(program/build/dam_break) <(listing text)
done
