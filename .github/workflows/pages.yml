# Builds the site and publishes it on GitHub Pages. docs/host/deploying.md has the steps that go with it.
name: Publish the site

on:
  push:
    branches: [main]
  workflow_dispatch:
  # Early on Monday in Australia, to bring the retail plans up to date.
  schedule:
    - cron: "17 17 * * 0"

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 150
    permissions:
      contents: read
      pages: read
      actions: read
    steps:
      - uses: actions/checkout@v7
      - id: pages
        uses: actions/configure-pages@v6
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - uses: actions/cache@v6
        with:
          path: |
            ~/.cache/gas-tariff
            ~/.cargo/registry
            target
          key: site-${{ runner.os }}-${{ hashFiles('Cargo.lock', 'scripts/setup.sh') }}
      - name: Build
        run: make dist cli
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}/
      # A cache is dropped after a week, so the plans are kept from run to run as an artifact.
      - name: Take the last run's plans
        run: |
          last=$(gh api "repos/$GITHUB_REPOSITORY/actions/artifacts?name=plans" \
            --jq '[.artifacts[] | select((.expired | not) and .workflow_run.head_repository_id == .workflow_run.repository_id)][0].workflow_run.id // empty')
          if [ -n "$last" ]; then gh run download "$last" --name plans --dir plans; fi
        env:
          GH_TOKEN: ${{ github.token }}
      # A retailer that fails keeps its earlier plans, with their dates, and the site is still published.
      - name: Fetch the retail plans
        run: target/release/gas-tariff fetch-plans -o plans
        timeout-minutes: 75
        continue-on-error: true
      - uses: actions/upload-artifact@v7
        if: hashFiles('plans/*.json') != ''
        with:
          name: plans
          path: plans
          include-hidden-files: true
      - name: Put the plans into the site
        if: hashFiles('plans/*.json') != ''
        run: target/release/gas-tariff publish-plans plans --site dist
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
