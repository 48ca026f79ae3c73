# Constraints for mac.v, in ns and pF.
set period 1.0
create_clock -name clk -period $period [get_ports clk]
set_clock_uncertainty -setup 0.01 [get_clocks clk]

foreach port {a* b* take} {
  set_input_delay -clock clk [expr {0.1 * $period}] [get_ports $port]
  set_input_transition 0.03 [get_ports $port]
}
set_input_delay -clock clk 0 [get_ports rst_n]
set_false_path -from [get_ports rst_n]

set_output_delay -clock clk 0.05 [all_outputs]
set_load 0.004 [all_outputs]
