// A multiply-accumulate unit. `synthesise` makes mac.v from it.
module product (input clk, input [5:0] a, b, output reg [11:0] p);
  reg [5:0] x, y;
  always @(posedge clk) begin
    x <= a;
    y <= b;
    p <= x * y;
  end
endmodule

module mac (
  input clk, rst_n, take,
  input [5:0] a, b,
  output reg [13:0] sum,
  output reg negative
);
  wire [11:0] p;
  reg [1:0] taken;
  product multiplier (.clk(clk), .a(a), .b(b), .p(p));

  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      taken <= 0;
      sum <= 0;
    end else begin
      taken <= {taken[0], take};
      if (taken[1]) sum <= sum + p;
    end

  always @(negedge clk) negative <= sum[13];
endmodule
