// A three-bit counter with every style of clock gate, on the cells of generic-svt.
module gated (input clk, run, d, output [2:0] count, output kept, late);
  wire running, slow_clk, slower_clk, held, latched_clk, plain_clk, steady;
  wire [2:0] next;
  wire [3:0] mix;

  DFF_X1_SVT run_reg (.CK(clk), .D(run), .Q(running));

  // An integrated gate that two registers share, and a second one below it.
  CLKGATE_X2_SVT outer (.CK(clk), .E(running), .GCK(slow_clk));
  CLKGATE_X2_SVT inner (.CK(slow_clk), .E(mix[0]), .GCK(slower_clk));
  INV_X1_SVT flip0 (.A(count[0]), .Y(next[0]));
  XOR2_X1_SVT flip1 (.A(count[0]), .B(count[1]), .Y(next[1]));
  INV_X1_SVT flip2 (.A(count[2]), .Y(next[2]));
  AND2_X1_SVT carry (.A(count[0]), .B(count[1]), .Y(mix[0]));
  DFF_X1_SVT \count_reg[0] (.CK(slow_clk), .D(next[0]), .Q(count[0]));
  DFF_X1_SVT \count_reg[1] (.CK(slow_clk), .D(next[1]), .Q(count[1]));
  DFF_X1_SVT \count_reg[2] (.CK(slower_clk), .D(next[2]), .Q(count[2]));

  // A gate made of a latch and an AND.
  LATCHN_X1_SVT enable_latch (.CK(clk), .D(count[2]), .Q(held));
  AND2_X1_SVT latched (.A(clk), .B(held), .Y(latched_clk));
  XOR2_X1_SVT mix1 (.A(mix[0]), .B(d), .Y(mix[1]));
  XOR2_X1_SVT mix2 (.A(mix[1]), .B(count[2]), .Y(mix[2]));
  XOR2_X1_SVT mix3 (.A(mix[2]), .B(kept), .Y(mix[3]));
  DFF_X1_SVT kept_reg (.CK(latched_clk), .D(mix[3]), .Q(kept));

  // A gate without a latch, whose enable changes while the clock is low.
  DFFN_X1_SVT steady_reg (.CK(clk), .D(running), .Q(steady));
  AND2_X1_SVT plain (.A(clk), .B(steady), .Y(plain_clk));
  DFF_X1_SVT late_reg (.CK(plain_clk), .D(kept), .Q(late));
endmodule
