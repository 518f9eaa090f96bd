. "${0%target.sh}recording.sh"

# Fails as dotnet does.
refuse() { echo "$2" >&2; exit "$1"; }
[ -f "$1" ] || refuse 129 "The application to execute does not exist: '$1'"
[ -f "${1%.*}.runtimeconfig.json" ] || refuse 131 "A fatal error was encountered. $1 has no runtimeconfig.json."
read -r kind <"$1"
[ "$kind" = program ] || refuse 134 "Unhandled exception. $1 has no entry point."
[ -f "${1%"${1##*/}"}ghul-runtime.dll" ] || refuse 134 'Unhandled exception. Could not load ghul-runtime.'

text run.expected
text run.err.expected >&2
for image in "$recording"/*.png.expected; do
  name=${image##*/}
  [ ! -f "$image" ] || cp "$image" "${name%.expected}"
done
! has run.exit.expected || exit $(($(text run.exit.expected)))
