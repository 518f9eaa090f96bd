#!/usr/bin/env bash
# Fails unless a fresh build equals dist/, with no file missing or left over.
set -euo pipefail
fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT
npm run --silent bundle -- "$fresh"
diff --recursive --brief dist "$fresh" || {
  echo 'dist/ is not the bundle of this source. Run `npm run bundle`, and commit it.' >&2
  exit 1
}
