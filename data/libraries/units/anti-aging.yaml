# The power and aging figures of the example in Huang, Cheng and Pan, "Synthesis of anti-aging gated
# clock designs" (2009). That paper gives no delays, so those are register-binding.yaml's.
units:
  add: {operations: [add], min: 1.82, max: 2.20, power: 50, idle_power: 2}
  sub: {operations: [sub], min: 1.82, max: 2.20, power: 50, idle_power: 2}
  mul: {operations: [mul], min: 0.67, max: 4.70, power: 100, idle_power: 5}
clock_gate: {power: 10, transition_power: 1, aging: 1}
