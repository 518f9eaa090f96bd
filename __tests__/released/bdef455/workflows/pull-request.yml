on:
  pull_request:
  push:
    branches: [main]
permissions:
  contents: write
  pull-requests: write
concurrency: tests-${{ github.ref }}
jobs:
  tests:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ghul/test-action@v1
        with:
          capture: pull-request
