// The registers of reg_i2c.

`define REG_PRESCALE 2'd0  // a phase lasts this many clocks, and one more
`define REG_DATA     2'd1  // the byte to send, and then the one that was seen
`define REG_COMMAND  2'd2  // written: {the ninth bit, 1 START | 2 BYTE | 3 STOP}
`define REG_STATUS   2'd2  // read: {the ninth bit, the bus is taken, busy}
