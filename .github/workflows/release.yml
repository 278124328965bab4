# Pushing a tag such as v0.1.0 makes a release with the two npm packages and a zip of the default site.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: make release
      - name: Check that the tag is the version
        run: ls "target/release-files/gas-tariff-site-${GITHUB_REF_NAME#v}.tgz"
      - uses: actions/upload-artifact@v7
        with:
          name: release
          path: target/release-files

  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      actions: read
      contents: write
    steps:
      - name: Attach the files to a new release
        run: |
          gh run download "$GITHUB_RUN_ID" --name release --dir files
          gh release create "$GITHUB_REF_NAME" files/* --verify-tag --notes "CHANGELOG.md says what changed, and how to upgrade."
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
