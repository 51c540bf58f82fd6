# .github/workflows/lcd.yml, for a project that has vksim as the submodule tools/vksim and its
# testbench in my_tb.sv.
name: LCD
on: [push, pull_request]
permissions:
  contents: read
  checks: write
jobs:
  lcd:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y ca-certificates git make
      - uses: actions/checkout@v4
        with:
          submodules: true
      - run: make -C tools/vksim setup install
      - run: verilator --binary --timing $(vksim flags) my_tb.sv
      - run: obj_dir/Vmy_tb +vksim_out=lcd-report
      - if: always()
        run: cat lcd-report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: always()
        uses: mikepenz/action-junit-report@v4
        with:
          report_paths: lcd-report/junit.xml
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: lcd-report
          path: lcd-report
