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
report: all qualify ## qualify the masters, and run every vector (or VECTORS) on RTL and netlist, into build/report
	@$(VKSIM) run $(VECTORS) --rtl --netlist --out $(BUILD)/report

qualify: all ## build, and qualify the masters of rtl/ for four parts (or QUALIFIED), into build/qualify
	@for part in $(QUALIFIED); do \
		said=$$($(VKSIM) qualify --part $$part --strict --out $(BUILD)/qualify/$$part) || \
			{ echo "$$said"; exit 1; }; \
		echo "  QUALIFY $$part: $$(echo "$$said" | tail -n 1)"; \
	done

lint: lint-bench
lint-bench: | tools
	@echo "  LINT  sim/bench/vk_bench.sv"
	@for host in "i2c_master -DVK_I2C" "3wire_master -DVK_3WIRE -DVK_WHOLE_CLOCK -DVK_WAVES" \
			"lcd_controller -DVK_CONTROLLER -DVK_I2C"; do \
		verilator --lint-only -Wall --timing -DVK_MASTER=vk_$$host '-DVK_PARAMETERS=#()' -y rtl \
			-y dpi/sv -y sim/bench sim/bench/vk_bench.sv || exit 1; \
	done
	@for master in tests/qualify/masters/*.sv; do verilator --lint-only -Wall $$master || exit 1; done
