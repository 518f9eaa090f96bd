- uses: actions/checkout@v7
- uses: ghul/test-action@v1
  with:
    tests: integration-tests
