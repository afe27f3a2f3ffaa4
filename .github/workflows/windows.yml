# NOT YET RUN: this workflow has never been executed on GitHub. Remove this note after its first green run.
name: Windows

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  test-and-package:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python installer/run.py test -q
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - name: Install NSIS
        run: |
          choco install nsis --yes --no-progress
          Add-Content $env:GITHUB_PATH "${env:ProgramFiles(x86)}\NSIS"
      - run: python installer/run.py python installer/build.py
      - name: Install, and run the demo
        run: |
          Start-Process (Get-Item dist\*-setup.exe) /S -Wait
          & "$env:LOCALAPPDATA\Programs\MSAG Sync\msagsync.cmd" demo --out "$env:RUNNER_TEMP\demo"
      - uses: actions/upload-artifact@v4
        with:
          name: msagsync-windows
          path: dist/
