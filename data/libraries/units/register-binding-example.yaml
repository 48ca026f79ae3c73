# The example of Huang, Cheng, Nieh and Yu (2006), for data/graphs/examples/register-binding.dot.
units:
  add: {operations: [add], min: 3, max: 4}
  mul: {operations: [mul], min: 12, max: 16}
