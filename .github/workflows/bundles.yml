name: Bundles

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - name: linux-x86_64
            runner: ubuntu-24.04
            # Debian 12, so that the library loads on systems with an older glibc than the runner's.
            container: rust:1.95-bookworm
            targets: x86_64-unknown-linux-gnu
          - name: macos-universal
            runner: macos-26
            targets: aarch64-apple-darwin x86_64-apple-darwin
          - name: windows-x86_64
            runner: windows-2025
            targets: x86_64-pc-windows-msvc
          - name: windows-arm64
            runner: windows-11-arm
            targets: aarch64-pc-windows-msvc
    defaults:
      run:
        shell: bash
    env:
      RUSTUP_TOOLCHAIN: "1.95"
    steps:
      - uses: actions/checkout@v6
      - name: Install Rust
        run: |
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
          rustup target add ${{ matrix.targets }}
      - name: Build the bundles, gather the licences and play a note
        run: cargo xtask package ${{ matrix.targets }}
      # Unlike a zip file, a tar archive keeps its files' permissions.
      - name: Pack with tar
        if: runner.os != 'Windows'
        working-directory: target/archive
        run: tar -czf argand-${{ matrix.name }}.tar.gz Argand
      - name: Pack with zip
        if: runner.os == 'Windows'
        working-directory: target/archive
        shell: pwsh
        run: Compress-Archive -Path Argand -DestinationPath argand-${{ matrix.name }}.zip
      - uses: actions/upload-artifact@v7
        with:
          name: argand-${{ matrix.name }}
          path: target/archive/argand-${{ matrix.name }}.*
          if-no-files-found: error

  publish:
    if: github.event_name == 'push' && github.ref_type == 'tag'
    needs: bundle
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: argand-*
          merge-multiple: true
      - name: Publish the archives and their checksums
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum argand-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes argand-* SHA256SUMS
