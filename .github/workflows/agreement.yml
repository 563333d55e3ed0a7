# Current R, ICSNP, juliacall and HypothesisTests, in two shards. This workflow has not been run yet.
name: Numerical agreement

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: r-lib/actions/setup-r@v2
        with:
          use-public-rspm: true
      - run: Rscript -e 'install.packages(c("rrcov", "energy", "FactoMineR"))'
      - run: python -m pip install '.[peers,julia]'
      - run: crosst2 setup
      # Status 1 is left for the merged report to give.
      - run: >
          crosst2 run --shard ${{ matrix.shard }}/2 --out shard
          --require r,julia,r/ICSNP,julia/HypothesisTests || test $? = 1
      - uses: actions/upload-artifact@v6
        with:
          name: shard-${{ matrix.shard }}
          path: shard/report.json

  merge:
    needs: shard
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install .
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          path: shards
      - run: crosst2 merge shards/* --out merged
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: report
          path: merged
