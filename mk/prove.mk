# `vksim prove` on vksim's own designs, its benchmark, and the monitors' area and lint.

PROVE_MATRIX := $(foreach bus,i2c 3wire,controller-$(bus)-12 $(addprefix master-$(bus)-,100 50 12))
MONITORS := vk_i2c_monitor vk_3wire_monitor

.PHONY: prove-matrix bench-prove synth-monitors lint-monitors
prove-matrix: all ## prove the masters and the controller at more clocks, and with each time too short
	@for job in $(PROVE_MATRIX); do bash tests/prove/matrix.sh $(BUILD) $$job || exit; done

bench-prove: all
	@bash tests/benchmarks/prove.sh $(BUILD)

synth: synth-monitors
synth-monitors: | tools
	@$(SYNTH) vk_i2c_monitor 160 100
	@$(SYNTH) vk_3wire_monitor 160 100

lint: lint-monitors
lint-monitors: | tools
	@echo "  LINT  the monitors"
	@for monitor in $(MONITORS); do $(LINT_RTL) --top-module $$monitor rtl/$$monitor.sv || exit; done
