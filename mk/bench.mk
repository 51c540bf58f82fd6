# Benchmarks: each figure is a ratio within one run, beside its target. ROUNDS=N sets how many
# times each is measured.

BENCH := $(BUILD)/bench
BENCH_PROGRAMS := $(addprefix $(BENCH)/,busy_driver \
	$(foreach kind,chip empty clocked hollow,$(kind)-50 $(kind)-12))

# As a user builds it, with no option for speed. $(1) are more arguments.
define build_busy_tb
	@echo "  BUILD $@"
	@rm -rf $@.build && mkdir -p $@.build
	@env -u MAKEFLAGS verilator --binary --timing $$($(VKSIM) flags --rtl) -GCLK_HZ=$*000000 $< $(1) \
		--Mdir $@.build -o ../$(@F) > $@.build/log
endef

$(BENCH)/chip-%: tests/benchmarks/busy_tb.sv $(wildcard dpi/sv/*.sv* rtl/*) $(LIB_STATIC) | $(VKSIM)
	$(call build_busy_tb)

$(BENCH)/empty-%: tests/benchmarks/busy_tb.sv tests/benchmarks/empty/vkl128.sv $(wildcard rtl/*) | all
	$(call build_busy_tb,tests/benchmarks/empty/vkl128.sv)

$(BENCH)/clocked-%: tests/benchmarks/busy_tb.sv $(wildcard dpi/sv/*.sv* rtl/*) $(LIB_STATIC) | $(VKSIM)
	$(call build_busy_tb,-DCLOCKED)

$(BENCH)/hollow-%: tests/benchmarks/busy_tb.sv $(wildcard tests/benchmarks/empty/* rtl/*) | all
	$(call build_busy_tb,-DCLOCKED tests/benchmarks/empty/vk_i2c_chip_clocked.sv)

$(BENCH)/busy_driver: tests/benchmarks/busy_driver.c $(LIB_STATIC)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -Idpi/include $^ $(LIB_LIBS) -o $@

.PHONY: bench bench-simulation bench-qualify bench-report
bench: bench-simulation ## measure speed and memory against their targets
	@$(MAKE) bench-qualify
	@$(MAKE) bench-capture
	@$(MAKE) bench-glass
	@$(MAKE) bench-prove

bench-simulation: all $(BENCH_PROGRAMS)
	@bash tests/benchmarks/simulation.sh $(BUILD)

bench-qualify: all $(BENCH)/empty-50
	@bash tests/benchmarks/qualify.sh $(BUILD)

BASE ?= 1651c47
bench-report: | tools ## time `make report` in clean clones of HEAD and of the commit BASE
	@bash tests/benchmarks/report.sh $(BUILD) $(BASE)
