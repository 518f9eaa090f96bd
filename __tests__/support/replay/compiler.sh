case " $* " in *' --help '*) echo 'usage: a replay of recorded expectations, which has no servers'; exit ;; esac
. "${0%compiler.sh}recording.sh"

formats=false kind=program writes_binary=true binary='' previous='' sources=0
for word; do
  case $word in
    --library) kind=library ;;
    --format-in-place) formats=true ;;
    --type-check | -G | --no-type-check | -g | --assembler | -S) writes_binary=false ;;
    *.ghul) sources=$((sources + 1)) ;;
  esac
  [ "$previous" != -o ] || binary=$word
  previous=$word
done

# Of several files, each has its own part of format.expected.
formatted() {
  [ "$sources" -gt 1 ] || { text format.expected; return; }
  text format.expected | heading="// === ${1##*/} ===" awk '/^\/\/ === .+ ===$/ { wanted = $0 == ENVIRON["heading"]; next } wanted'
}

scrambled() {
  awk 'BEGIN { srand(7) }
    length { line[++count] = $0 }
    END { for (; count > 0; count--) { pick = int(rand() * count) + 1; print line[pick]; line[pick] = line[count] } }'
}

if $formats; then
  for word; do case $word in *.ghul) formatted "$word" >"$word" ;; esac done
  exit
fi

errors=$(text err.expected)
warnings=$(text warn.expected)
[ -z "$errors$warnings" ] || printf '%s\n' "$errors" "$warnings" | scrambled >&2
if [ "$il_writer" = compiler ] && [ -s "$recording/il.expected" ]; then text il.expected >il.out; fi
if $writes_binary && ! has fail.expected; then
  printf '%s\n' $kind "$recording" >"$binary"
  [ $kind = library ] || echo '{}' >"${binary%.*}.runtimeconfig.json"
elif [ -n "$errors" ] || $writes_binary; then
  echo '!!! failed !!!' >&2
  exit 1
fi
echo '*** succeeded ***' >&2
