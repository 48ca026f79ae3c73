// Times Boost.Graph's maximum_cycle_ratio, the peer of Skewlab's timing engine.
// Input: the node count, then "tail head delay periods" for each edge.
// Output: the median milliseconds of nine warm runs, and the ratio.
#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <chrono>
#include <cstdio>
#include <vector>

struct Weights {
  double delay;
  double periods;
};
using Graph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Weights>;

int main() {
  int nodes, tail, head;
  if (std::scanf("%d", &nodes) != 1) return 2;
  Graph graph(nodes);
  Weights weights;
  while (std::scanf("%d %d %lf %lf", &tail, &head, &weights.delay, &weights.periods) == 4) {
    boost::add_edge(tail, head, weights, graph);
  }
  std::vector<double> millis;
  double ratio = 0;
  for (int run = 0; run < 10; run++) {
    auto start = std::chrono::steady_clock::now();
    ratio = boost::maximum_cycle_ratio(graph, get(boost::vertex_index, graph),
                                       get(&Weights::delay, graph), get(&Weights::periods, graph));
    std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - start;
    if (run > 0) millis.push_back(took.count());
  }
  std::sort(millis.begin(), millis.end());
  std::printf("%f %f\n", millis[millis.size() / 2], std::min(1e300, std::max(-1e300, ratio)));
}
