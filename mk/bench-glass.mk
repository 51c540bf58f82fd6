# The loaded glass's benchmarks. mk/bench.mk runs them with the rest.

$(BUILD)/bench/glass_netlist: tests/benchmarks/glass_netlist.c $(wildcard tests/spice/circuit.*) | tools
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -Itests $(filter %.c,$^) -lm -o $@

$(BUILD)/bench/glass_driver: tests/benchmarks/glass_driver.c $(LIB_STATIC)
	@mkdir -p $(@D)
	@$(CC) $(CFLAGS) -Idpi/include $^ $(LIB_LIBS) -o $@

.PHONY: bench-glass
bench-glass: all $(BUILD)/bench/glass_netlist $(BUILD)/bench/glass_driver
	@bash tests/benchmarks/glass.sh $(BUILD)
