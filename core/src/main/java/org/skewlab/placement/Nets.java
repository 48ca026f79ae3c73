package org.skewlab.placement;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** The nets that draw objects together. Objects are the netlist's instances, and then its ports. */
final class Nets {
  /** A small clock net counts for this much, so that clock gates stay near their registers. */
  private static final double CLOCK_SHARE = 0.2;

  private static final int MOST_CLOCK_PINS = 64;

  final int count;
  final Adjacency objectsOfNet;
  final Adjacency netsOfObject;

  /** How much of each net's length counts as wire. */
  final double[] shares;

  Nets(TimedCells cells) {
    CellNetlist netlist = cells.netlist();
    count = netlist.netCount();
    IntArrayList nets = new IntArrayList();
    IntArrayList objects = new IntArrayList();
    int[] last = new int[count];
    Arrays.fill(last, -1);
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (int pin = 0; pin < netlist.cell(instance).pins().size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && last[net] != instance) {
          last[net] = instance;
          nets.add(net);
          objects.add(instance);
        }
      }
    }
    for (int port = 0; port < netlist.ports().size(); port++) {
      nets.add(netlist.ports().get(port).net());
      objects.add(netlist.instanceCount() + port);
    }
    Adjacency all = new Adjacency(count, nets, objects);
    boolean[] atPort = new boolean[count];
    netlist.ports().forEach(port -> atPort[port.net()] = true);
    nets.clear();
    objects.clear();
    shares = new double[count];
    for (int net = 0; net < count; net++) {
      if (all.size(net) < 2 || netlist.constants().containsKey(net)) {
        continue;
      }
      boolean local = !atPort[net] && all.size(net) <= MOST_CLOCK_PINS;
      shares[net] = !cells.carriesClock(net) ? 1 : local ? CLOCK_SHARE : 0;
      for (int pin = 0; shares[net] > 0 && pin < all.size(net); pin++) {
        nets.add(net);
        objects.add(all.get(net, pin));
      }
    }
    objectsOfNet = new Adjacency(count, nets, objects);
    netsOfObject = new Adjacency(netlist.instanceCount() + netlist.ports().size(), objects, nets);
  }
}
