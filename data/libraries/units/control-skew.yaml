# The units of Obata and Kaneko, "Concurrent skew and control step assignments in RT-level datapath
# synthesis" (2008). The paper draws the delays round each multiplexer at random; these are near the
# middle of its ranges.
units:
  alu: {operations: [add], min: 10, max: 20}
  mul: {operations: [mul], min: 10, max: 60}
multiplexer: {min: 22, max: 28}
