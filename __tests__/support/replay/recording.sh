# Finds the recording for the current folder, from the first two arguments: the tested suite and the recorded one.
# The third says who writes IL in that suite: `compiler` or `ildasm`.
set -eu
export LC_ALL=C
cd -P .
test=$PWD
cd -P "$1"
recording=$2${test#"$PWD"}
cd "$test"
il_writer=$3
shift 3
[ -d "$recording" ] || { echo "There is no recording at $recording" >&2; exit 2; }

has() { [ -f "$recording/$1" ]; }

# A program prints neither the BOM nor the CRLF that an editor may have saved.
BOM=$(printf '\357\273\277')
CR=$(printf '\r')
text() { [ ! -s "$recording/$1" ] || sed "1s/^$BOM//; s/$CR\$//" "$recording/$1"; }
