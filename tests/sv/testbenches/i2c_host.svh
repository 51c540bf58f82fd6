// A bit-banged I2C host for the testbenches. The module has sda_in, the line as the host reads it.

logic host_scl = 1, host_sda = 1;
realtime low = 2us, high = 1us;
realtime sample_after = 2us;  // from SCL's fall
// verilator lint_off UNUSEDSIGNAL
logic nack;
// verilator lint_on UNUSEDSIGNAL

task automatic start();
  #(low) host_sda = 0;
  #(high) host_scl = 0;
endtask

task automatic clock_bit(input logic sent, output logic seen);
  #(100ns) host_sda = sent;
  #((sample_after < low ? sample_after : low) - 100ns) seen = sda_in;
  if (sample_after < low) #(low - sample_after);
  host_scl = 1;
  #(high) host_scl = 0;
endtask

task automatic send(input logic [7:0] value);
  for (int i = 7; i >= 0; i--) clock_bit(value[i], nack);
  clock_bit(1, nack);
endtask

task automatic stop();
  #(100ns) host_sda = 0;
  #(1900ns) host_scl = 1;
  #(high) host_sda = 1;
endtask

// The first of `count` bytes is the highest.
task automatic write(input logic [6:0] address, input int count, input logic [8*24-1:0] bytes);
  start();
  for (int i = count; i >= 0; i--) send(i == count ? {address, 1'b0} : bytes[8*i+:8]);
  stop();
endtask
