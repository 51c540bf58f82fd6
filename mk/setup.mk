# Set-up: which Debian packages each goal needs, and the check that names a missing one.

BUILD_PACKAGES := gcc g++ make pkgconf verilator yosys gtkwave libcriterion-dev libjansson-dev \
	libzip-dev zlib1g-dev liblz4-dev libpopt-dev nettle-dev
TEST_PACKAGES := iverilog git sigrok-cli z3 nextpnr-ice40 fpga-icestorm xvfb xauth chromium libxml2-utils \
	parallel python3-jsonschema ccache dpkg-dev ngspice ghdl
# For lint, fuzz, bench, mutate, coverage, pictures and the like.
DEVELOP_PACKAGES := gcovr imagemagick unzip clang clang-format clang-tidy libclang-rt-dev time \
	debootstrap mawk

# `make setup` alone installs everything. Beside other goals it installs only what those need, so
# that `make setup report` does not wait for a browser.
GOALS := $(or $(filter-out setup,$(MAKECMDGOALS)),everything)
OTHER_GOALS := $(filter-out all report qualify waves install uninstall clean,$(GOALS))
PACKAGES = $(BUILD_PACKAGES) $(if $(OTHER_GOALS),$(TEST_PACKAGES)) \
	$(if $(filter-out test test-%,$(OTHER_GOALS)),$(DEVELOP_PACKAGES))

.PHONY: setup tools
setup: ## install the Debian packages that the other goals on the command line need, or all
	@sh mk/setup.sh install $(PACKAGES)

# Every rule that starts a tool has `| tools`, which also makes it wait for `setup`.
tools: $(filter setup,$(MAKECMDGOALS))
	@sh mk/setup.sh check $(firstword $(CC))
