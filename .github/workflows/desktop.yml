name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      HEADRACE_E2E: electron
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm run build
      - run: node node_modules/electron/install.js
      - name: End-to-end tests in Electron, on a virtual display
        if: runner.os == 'Linux'
        # Chromium's sandbox needs user namespaces, which Ubuntu restricts.
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24' node scripts/end-to-end.js
      - name: End-to-end tests in Electron
        if: runner.os != 'Linux'
        run: node scripts/end-to-end.js
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: headrace-${{ runner.os }}
          path: dist/Headrace-*
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ runner.os }}
          path: test-results
