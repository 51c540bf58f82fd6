# A job for .gitlab-ci.yml, in a project that has vksim as the submodule tools/vksim and its
# testbench in my_tb.sv.
lcd:
  image: debian:12
  variables:
    GIT_SUBMODULE_STRATEGY: normal
  script:
    - apt-get update && apt-get install -y make
    - make -C tools/vksim setup install
    - verilator --binary --timing $(vksim flags) my_tb.sv
    - obj_dir/Vmy_tb +vksim_out=lcd-report
  artifacts:
    when: always
    paths:
      - lcd-report
    reports:
      junit: lcd-report/junit.xml
