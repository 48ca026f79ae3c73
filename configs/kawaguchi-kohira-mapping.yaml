# Kawaguchi and Kohira, "Technology mapping method for low power consumption and high performance in
# general-synchronous framework", on the 39 circuits that their second program solved. The built-in
# libraries have the paper's ratios of delay and power.
name: kawaguchi-kohira-mapping
circuits:
  - suite:iscas89/{s27,s208.1,s298,s344,s349,s382,s386,s400,s420.1,s444,s499,s510,s526}.bench
  - suite:iscas89/{s526n,s635,s641,s713,s820,s832,s838.1,s938,s953,s967,s991,s1196,s1238}.bench
  - suite:iscas89/{s1269,s1423,s1488,s1494,s1512,s3271,s3330,s3384,s5378,s6669,s38584}.bench
  - suite:iscas89/{s38584.1,prolog}.bench
experiments:
  - name: alone            # the columns of Table III for one library
    flow: [schedule]
    grid: {libraries: [generic-lvt, generic-svt, generic-hvt]}
  - name: programs         # least period, then least sum of weights; map.share gives Table II
    flow: [map]
    params:
      libraries: [generic-lvt, generic-svt, generic-hvt]
      map.algorithm: ilp
      map.weights: "generic-lvt=1,generic-svt=0.81,generic-hvt=0.66"
      map.effort: 0.25     # the default takes several times as long
  - name: mixed            # least power at the fastest library's period
    flow: [map]
    params:
      libraries: [generic-lvt, generic-svt, generic-hvt]
