#!/bin/sh
# Installs the committed HEAD in both ways, from a Git URL and from the packaged crate. Then it
# deletes the sources and has each program plan the sample from another folder.
#
# Set CARGO_TARGET_DIR to reuse a PROJ that is already compiled. Without it the build folder is
# deleted too, which also proves that the program needs nothing from there.
set -eu

repository=$(cd "$(dirname "$0")/.." && pwd)
"$repository/scripts/setup.sh" build

work=$(mktemp -d)
# Cargo keeps a copy of a Git source under the name of its folder, so make that name unique.
name=hivesite-trial-$(basename "$work" | tr -dc 'A-Za-z0-9' | tr 'A-Z' 'a-z')
checkout=$work/sources/$name
cargo_git=${CARGO_HOME:-$HOME/.cargo}/git

remove_sources() {
    rm -rf "$work/sources" "$cargo_git/db/$name"-* "$cargo_git/checkouts/$name"-*
}
trap 'remove_sources; rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

target=${CARGO_TARGET_DIR:-$work/sources/target}
mkdir -p "$target" "$work/sources/crate" "$work/elsewhere"
CARGO_TARGET_DIR=$(cd "$target" && pwd)
export CARGO_TARGET_DIR

git clone --quiet "$repository" "$checkout"
cp "$checkout/samples/sacramento-tracts.geojson" "$work/elsewhere"

cargo install --locked --root "$work/from-git" --git "file://$checkout" hivesite

# The install is the verification; cargo's own would compile PROJ for the debug profile.
(cd "$checkout" && cargo package --locked --no-verify --target-dir "$work/sources")
tar -xzf "$work"/sources/package/hivesite-*.crate -C "$work/sources/crate" --strip-components 1
rm -rf "$checkout"
cargo install --locked --root "$work/from-crate" --path "$work/sources/crate"

remove_sources
cd "$work/elsewhere"
for install in from-git from-crate; do
    # Naming a CRS makes the program open PROJ's database, which must be inside it.
    "$work/$install/bin/hivesite" solve sacramento-tracts.geojson --crs EPSG:4269 \
        --demand-field TOT_POP --id-field FIPS -p 20 -r 5km --capacity 80000 --out "$install"
    for file in facilities.geojson allocations.geojson demand.geojson summary.json report.html; do
        [ -s "$install/$file" ] || { echo "$install wrote no $file" >&2; exit 1; }
    done
done
cmp from-git/allocations.geojson from-crate/allocations.geojson
echo 'Both installs plan the sample, and alike.'
