# `vksim run`'s benches: what they link, their lint, and the report on all shipped vectors.

VECTORS ?= vectors
LIB_BENCH := $(BUILD)/libvksim-bench.a
BENCH_OBJECTS := $(filter $(BUILD)/obj/sim/bench/% $(BUILD)/obj/sim/vector/%,$(SIM_OBJECTS))

all: $(LIB_BENCH)

# Without debugging information, because every bench is linked with it and named after its checksum.
$(LIB_BENCH): $(BENCH_OBJECTS) $(LIB_OBJECTS) $(FST_OBJECTS)
	@echo "  AR    $@"
	@rm -f $@.tmp && $(AR) qcsD $@.tmp $^ && $(OBJCOPY) -D --strip-debug $@.tmp && mv $@.tmp $@

.PHONY: report lint-bench
report: all ## build, and run every vector (or VECTORS) on RTL and netlist, into build/report
	@$(VKSIM) run $(VECTORS) --rtl --netlist --out $(BUILD)/report

lint: lint-bench
lint-bench: | tools
	@echo "  LINT  sim/bench/vk_bench.sv"
	@for host in "i2c_master -DVK_I2C" "3wire_master -DVK_3WIRE -DVK_WHOLE_CLOCK -DVK_WAVES" \
			"lcd_controller -DVK_CONTROLLER -DVK_I2C"; do \
		verilator --lint-only -Wall --timing -DVK_MASTER=vk_$$host '-DVK_PARAMETERS=#()' -y rtl \
			-y dpi/sv -y sim/bench sim/bench/vk_bench.sv || exit 1; \
	done
