on: [pull_request, merge_group]
permissions:
  contents: read
jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        index: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      - uses: ghul/test-action@v1
        with:
          shard: ${{ matrix.index }}/${{ strategy.job-total }}
          report-dir: report
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: report-${{ matrix.index }}
          path: report
          overwrite: true

  tests:
    needs: shard
    if: always()
    runs-on: ubuntu-latest
    permissions:
      contents: read
      checks: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: report-*
          path: reports
      - uses: ghul/test-action@v1
        with:
          merge-reports: reports
