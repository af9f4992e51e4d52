name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: .ci/run
      - name: Pack the npm package, which is all that a host needs
        run: npm pack
      - uses: actions/upload-artifact@v7
        with:
          name: package
          path: surehop-*.tgz
