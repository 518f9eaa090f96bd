on: pull_request
permissions:
  contents: read
jobs:
  tests:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - uses: ghul/test-action@v1
        id: tests
      - uses: actions/upload-artifact@v7
        if: always() && steps.tests.outputs.patch != ''
        with:
          name: expectations
          path: ${{ steps.tests.outputs.patch }}
          overwrite: true
