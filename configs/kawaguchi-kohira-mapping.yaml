# Kawaguchi and Kohira, "Technology mapping method for low power consumption and high performance in
# general-synchronous framework". The built-in libraries have the paper's ratios of delay and power.
# First run: skewlab data fetch iscas89
name: kawaguchi-kohira-mapping
circuits: [suite:iscas89]
timeout: 120s
experiments:
  - name: alone            # the columns of their Table III for one library
    flow: [schedule]
    grid: {libraries: [generic-lvt, generic-svt, generic-hvt]}
  - name: programs         # least period, then least sum of weights; map.share gives their Table II
    flow: [map]
    params:
      libraries: [generic-lvt, generic-svt, generic-hvt]
      map.algorithm: ilp
      map.weights: "generic-lvt=1,generic-svt=0.81,generic-hvt=0.66"
  - name: mixed            # least power at the fastest library's period: map.cost / map.fastest_power
    flow: [map]
    params:
      libraries: [generic-lvt, generic-svt, generic-hvt]
