# `vksim run`'s benches: what they link, their lint, and the reports on our masters and vectors.

VECTORS ?= vectors
QUALIFIED ?= vk1024b vk1072d vk2c24b vkl128
LIB_BENCH := $(BUILD)/libvksim-bench.a
BENCH_OBJECTS := $(filter $(BUILD)/obj/sim/bench/% $(BUILD)/obj/sim/vector/%,$(SIM_OBJECTS))

all: $(LIB_BENCH)

# Without debugging information, because every bench is linked with it and named after its checksum.
$(LIB_BENCH): $(BENCH_OBJECTS) $(LIB_OBJECTS) $(FST_OBJECTS)
	@echo "  AR    $@"
	@rm -f $@.tmp && $(AR) qcsD $@.tmp $^ && $(OBJCOPY) -D --strip-debug $@.tmp && mv $@.tmp $@

.PHONY: report qualify lint-bench
report: all qualify ## qualify and prove the masters, and run every vector (or VECTORS) on RTL and netlist, into build/report
	@$(VKSIM) run $(VECTORS) --rtl --netlist --out $(BUILD)/report

qualify: $(QUALIFIED:%=$(BUILD)/qualify/%.log) ## build, and qualify and prove the masters for four parts (or QUALIFIED), into build/qualify

$(BUILD)/qualify/%.log: $(VKSIM) $(LIB_BENCH) $(wildcard rtl/*.sv sim/bench/*.sv) | all
	@mkdir -p $(@D)
	@$(VKSIM) qualify --part $* --prove --strict --out $(@D)/$* > $@ || { cat $@; exit 1; }
	@echo "  QUALIFY $(@D)/$*/index.html: $$(tail -n 1 $@)"

lint: lint-bench
lint-bench: | tools
	@echo "  LINT  sim/bench/vk_bench.sv"
	@for host in "i2c_master -DVK_I2C" "3wire_master -DVK_3WIRE -DVK_WHOLE_CLOCK -DVK_WAVES" \
			"lcd_controller -DVK_CONTROLLER -DVK_I2C"; do \
		verilator --lint-only -Wall --timing -DVK_MASTER=vk_$$host '-DVK_PARAMETERS=#()' -y rtl \
			-y dpi/sv -y sim/bench sim/bench/vk_bench.sv || exit 1; \
	done
	@for master in tests/qualify/masters/*.sv; do verilator --lint-only -Wall -y rtl $$master || exit 1; done
