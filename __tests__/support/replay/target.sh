. "${0%target.sh}recording.sh"

[ -f "$1" ] || { echo "There is no binary $1" >&2; exit 127; }
text run.expected
text run.err.expected >&2
for image in "$recording"/*.png.expected; do
  name=${image##*/}
  [ ! -f "$image" ] || cp "$image" "${name%.expected}"
done
! has run.exit.expected || exit $(($(text run.exit.expected)))
