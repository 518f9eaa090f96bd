on: [pull_request, merge_group]
permissions:
  contents: read
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with:
          dotnet-version: 10.0.x
      - run: dotnet tool restore
      - run: dotnet publish --output publish
      - uses: actions/upload-artifact@v7
        with:
          name: compiler
          path: publish
          overwrite: true

  shard:
    needs: build
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        index: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: compiler
          path: publish
      - uses: ghul/test-action@v1
        with:
          compiler: publish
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
      checks: write
      contents: write
      pull-requests: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: report-*
          path: reports
      - uses: ghul/test-action@v1
        with:
          merge-reports: reports
          report-dir: merged
          capture: pull-request
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: merged-report
          path: merged
          overwrite: true
