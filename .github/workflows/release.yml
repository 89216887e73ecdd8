# Builds the planner as one HTML file, and a wheel and an archive of the program for each system. It keeps them with the run. It publishes nothing.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable && rustup target add wasm32-unknown-unknown
      - run: scripts/build_page.sh fuelcache.html
      - uses: actions/upload-artifact@v7
        with:
          name: fuelcache.html
          path: fuelcache.html
          if-no-files-found: error
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { runner: macos-latest, target: aarch64-apple-darwin }
          - { runner: macos-latest, target: x86_64-apple-darwin }
          - { runner: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      # A Windows laptop may not have Microsoft's C runtime, so it goes inside the program.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          rust-toolchain: stable
          manylinux: auto
          args: --release --locked --out dist
      # An artifact does not keep a file's run bit, but a tar archive does.
      - name: Archive the program with its licences and samples
        shell: bash
        run: |
          mkdir fuelcache archive
          cp -r LICENSE README.md data/licences.txt docs samples fuelcache
          if [[ $RUNNER_OS == Windows ]]; then
            cp "target/$TARGET/release/fuelcache.exe" fuelcache
            7z a "archive/fuelcache-$TARGET.zip" fuelcache
          else
            cp "target/$TARGET/release/fuelcache" fuelcache
            tar -czf "archive/fuelcache-$TARGET.tar.gz" fuelcache
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: wheel-${{ matrix.target }}
          path: dist/*.whl
          if-no-files-found: error
      - uses: actions/upload-artifact@v7
        with:
          name: fuelcache-${{ matrix.target }}
          path: archive/*
          if-no-files-found: error
