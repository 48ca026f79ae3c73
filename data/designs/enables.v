// A register whose clock is gated by an enable with one long and one short path, on the cells of
// generic-svt. The two top modules differ only in the style of the gate.
module control (input clk, input [1:0] in, output enable, data);
  wire [1:0] first, second;
  wire [6:0] chain;

  DFF_X1_SVT first0 (.CK(clk), .D(in[0]), .Q(first[0]));
  DFF_X1_SVT first1 (.CK(clk), .D(in[1]), .Q(first[1]));
  DFF_X1_SVT second0 (.CK(clk), .D(first[0]), .Q(second[0]));
  DFF_X1_SVT second1 (.CK(clk), .D(first[1]), .Q(second[1]));
  XOR2_X1_SVT mix (.A(second[0]), .B(second[1]), .Y(chain[0]));
  DLY_X1_SVT slow1 (.A(chain[0]), .Y(chain[1]));
  DLY_X1_SVT slow2 (.A(chain[1]), .Y(chain[2]));
  DLY_X1_SVT slow3 (.A(chain[2]), .Y(chain[3]));
  BUF_X1_SVT slow4 (.A(chain[3]), .Y(chain[4]));
  INV_X1_SVT slow5 (.A(chain[4]), .Y(chain[5]));
  INV_X1_SVT slow6 (.A(chain[5]), .Y(chain[6]));
  NAND2_X1_SVT decide (.A(chain[6]), .B(second[0]), .Y(enable));
  NAND2_X1_SVT value (.A(chain[3]), .B(second[1]), .Y(data));
endmodule

module latch_based (input clk, input [1:0] in, output out);
  wire enable, data, gated, kept;

  control path (.clk(clk), .in(in), .enable(enable), .data(data));
  CLKGATE_X2_SVT gate (.CK(clk), .E(enable), .GCK(gated));
  DFF_X1_SVT kept_reg (.CK(gated), .D(data), .Q(kept));
  DFF_X1_SVT out_reg (.CK(clk), .D(kept), .Q(out));
endmodule

module latch_free (input clk, input [1:0] in, output out);
  wire enable, data, gated, kept;

  control path (.clk(clk), .in(in), .enable(enable), .data(data));
  AND2_X1_SVT gate (.A(clk), .B(enable), .Y(gated));
  DFF_X1_SVT kept_reg (.CK(gated), .D(data), .Q(kept));
  DFF_X1_SVT out_reg (.CK(clk), .D(kept), .Q(out));
endmodule
