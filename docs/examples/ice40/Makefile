# `make` builds counter.bin for an iCEstick; `iceprog counter.bin` loads it.
# RTL is vksim's rtl/: the copy that is installed with this example, or else the checkout's.
RTL ?= $(if $(wildcard rtl/vk_lcd_controller.sv),rtl,../../../rtl)
OUT ?= .
SOURCES := counter.sv $(addprefix $(RTL)/,vk_lcd_controller.sv vk_i2c_master.sv vk_3wire_master.sv)

.DELETE_ON_ERROR:
$(OUT)/counter.bin: $(OUT)/counter.asc
	icepack $< $@

$(OUT)/counter.asc: $(OUT)/counter.json icestick.pcf
	nextpnr-ice40 -q --hx1k --package tq144 --freq 12 --pcf icestick.pcf --json $< --asc $@

$(OUT)/counter.json: $(SOURCES)
	@mkdir -p $(@D)
	yosys -q -w 'tri-state' -p 'read_verilog -sv $^; synth_ice40 -top counter -json $@'

$(RTL)/%.sv:
	$(error There is no $@: name vksim's rtl folder, as in make RTL=~/vksim/rtl)
