module cells (input clk, i, j, output o, p);
  wire a, b, c, w, x, y, z, t, u;
  DFF_X1_SVT ra (.CK(clk), .D(w), .Q(a));
  DFF_X1_SVT rb (.CK(clk), .D(z), .Q(b));
  DFF_X1_SVT rc (.CK(clk), .D(u), .Q(c));
  DFF_X1_SVT rp (.CK(clk), .D(c), .Q(p));
  NAND2_X1_SVT g1 (.A(a), .B(i), .Y(x));
  INV_X1_SVT g2 (.A(x), .Y(y));
  XOR2_X1_SVT g3 (.A(y), .B(j), .Y(t));
  XOR2_X1_SVT g4 (.A(t), .B(a), .Y(z));
  INV_X1_SVT g5 (.A(b), .Y(w));
  AND2_X1_SVT g6 (.A(b), .B(t), .Y(u));
  NOR2_X1_SVT g7 (.A(c), .B(p), .Y(o));
endmodule
