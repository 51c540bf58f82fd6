# The synthesizable modules: proofs, area and speed, the iCE40 example, and lint.

RTL_FILES := $(wildcard rtl/*.sv)

# tests/formal/prove.sh explains the names. Each job prints one line.
FORMAL_CLOCKS := 1000000 12000000 27000000 50000000 200000000
FORMAL_JOBS := i2c-cover-1000000 wire3-cover-1000000 i2c-custom-12000000 wire3-custom-12000000 \
	$(foreach bus,i2c wire3,$(addprefix $(bus)-defaults-,$(FORMAL_CLOCKS))) \
	$(patsubst %,i2c-short-4000000-%Cycles,Hold Setup High SuSta SuSto HdSta Buf) \
	$(patsubst %,wire3-short-4000000-%Cycles,Setup High Lead Trail Gap)

.PHONY: formal synth bitstream lint-rtl
test: formal synth bitstream
lint: lint-rtl

formal: $(addprefix formal-,$(FORMAL_JOBS)) ## prove the masters' timing and protocol by induction
formal-%: | tools
	@bash tests/formal/prove.sh $(BUILD)/formal $*

SYNTH := bash tests/rtl/synth.sh $(BUILD)/synth
synth: | tools ## report the LUTs and Fmax of each module on an iCE40, against its target
	@$(SYNTH) vk_i2c_master 80 100
	@$(SYNTH) vk_3wire_master 50 100
	@$(SYNTH) vk_lcd_controller 400 50 vk1024b 4
	@$(SYNTH) vk_lcd_controller 400 50 vk1072d 4
	@$(SYNTH) vk_lcd_controller 400 50 vk2c24b 16
	@$(SYNTH) vk_lcd_controller 400 50 vkl128 4

bitstream: | tools ## build the iCEstick example into build/ice40/counter.bin
	@$(MAKE) -s -C docs/examples/ice40 OUT=$(if $(filter /%,$(BUILD)),,../../../)$(BUILD)/ice40
	@echo "  BITS  $(BUILD)/ice40/counter.bin"

LINT_RTL := verilator --lint-only -Wall
lint-rtl: | tools
	@echo "  LINT  rtl"
	@$(LINT_RTL) rtl/vk_i2c_master.sv
	@$(LINT_RTL) rtl/vk_3wire_master.sv
	@for part in vk1024b vk1072d vk2c24b vkl128; do \
		$(LINT_RTL) --top-module vk_lcd_controller -GPART=\"$$part\" $(RTL_FILES) || exit; done
	@$(LINT_RTL) --top-module counter docs/examples/ice40/counter.sv $(RTL_FILES)
