name: Release

on:
  release:
    types: [released]

permissions:
  contents: read

concurrency: release

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  move-major-tag:
    needs: ci
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - name: Point the major tag, such as v1, at this release
        env:
          RELEASE: ${{ github.event.release.tag_name }}
        run: |
          if [ "$RELEASE" != "v$(jq -r .version package.json)" ]; then
            echo "::error::The tag $RELEASE is not the version in package.json."
            exit 1
          fi
          git push --force origin "HEAD:refs/tags/${RELEASE%%.*}"
