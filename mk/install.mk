# Installing and packaging, and the lint of what users put into their testbenches.

PREFIX ?= /usr/local
DEBIAN_SUITES := bookworm trixie
DEBIAN_ROOTS ?= /var/tmp/vksim-roots

# Through the environment, where a path needs no quoting.
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)
PACKAGING := BUILD=$(BUILD) VERSION=$(VERSION) sh packaging

.PHONY: install uninstall deb fresh-debian lint-modules
install: all ## install under PREFIX (/usr/local), inside DESTDIR if that is set
	@$(PACKAGING)/install.sh install

uninstall: ## remove what `make install` put under PREFIX
	@$(PACKAGING)/install.sh uninstall

deb: all ## make a Debian package in build/
	@$(PACKAGING)/deb.sh

fresh-debian: | tools ## as root: run the README's commands in new Debian 12 and 13 roots
	@for suite in $(DEBIAN_SUITES); do \
		sh packaging/fresh-debian.sh $$suite "$(DEBIAN_ROOTS)/$$suite" || exit; done

lint: lint-modules
lint-modules: | tools
	@echo "  LINT  dpi/sv"
	@for module in dpi/sv/*.sv; do for timing in --timing ""; do \
		verilator --lint-only -Wall $$timing -y dpi/sv $$module || exit; done; done
	@for bench in docs/examples/testbench/my_tb.sv $(wildcard tests/benchmarks/*_tb.sv); do \
		verilator --lint-only -Wall --timing -y dpi/sv -y rtl -y $$(dirname $$bench) $$bench \
		|| exit; done
	@verilator --lint-only -Wall -y docs/examples/master docs/examples/master/adapter.sv
	@verilator --lint-only -Wall docs/examples/tutorial/my_master.v
