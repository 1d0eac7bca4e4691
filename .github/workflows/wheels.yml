# Builds and tests the wheels and the source distribution of a release, and keeps them as artefacts.
# THIS WORKFLOW HAS NOT BEEN RUN. Only its first job's script has, and the others have built no wheel.
# Publish the source distribution with the wheels: python/licenses/NOTICE.txt says why.
name: wheels
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  portable:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python/wheel
      - run: pip install dist/*.whl -r python/requirements.txt
      - run: pytest python/tests
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-linux-x86_64
          path: dist
  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04-arm, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'macOS'
        run: brew install m4 && echo "$(brew --prefix m4)/bin" >> "$GITHUB_PATH"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: "2_28"
          before-script-linux: dnf install -y diffutils m4 make
      - run: pip install dist/*.whl -r python/requirements.txt
      - run: pytest python/tests
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.os }}
          path: dist
  source:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: source
          path: dist
