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
    timeout-minutes: 60
    env:
      HEADRACE_E2E: electron
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          check-latest: true
          cache: npm
      - run: npm run build
      - run: node node_modules/electron/install.js
      - name: Start a display, with a window manager to give dialogs the focus
        if: runner.os == 'Linux'
        # Chromium's sandbox needs user namespaces, which Ubuntu restricts.
        run: |
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends xvfb openbox xdotool
          export DISPLAY=:99
          echo "DISPLAY=$DISPLAY" >>"$GITHUB_ENV"
          Xvfb "$DISPLAY" -screen 0 1920x1080x24 -noreset >/dev/null 2>&1 &
          timeout 30 sh -c 'until xdotool getmouselocation; do sleep 1; done'
          openbox >/dev/null 2>&1 &
      - run: npm run package
        id: package
      - name: The real window, its menus and dialogs, and the packaged app
        # One at a time, since they share the keyboard.
        run: node scripts/end-to-end.js tests/e2e/desktop.spec.ts --workers=1 --output=test-results/desktop
        env:
          HEADRACE_E2E_DESKTOP: 'true'
      - name: Every other end-to-end test, in Electron
        if: ${{ !cancelled() && steps.package.outcome != 'skipped' }}
        run: node scripts/end-to-end.js --output=test-results/screens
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
