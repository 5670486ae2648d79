name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # the tests run the earlier releases
      - uses: actions/setup-python@v6
        with:
          # .ci/run needs its newest Python on the path. The last one listed is `python3`.
          python-version: |
            3.14
            3.11
      - run: .ci/run
