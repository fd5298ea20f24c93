// What a k-core is to degrees, for the strength that a member of a large set must have.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <numeric>

#include "weighted/graph.hpp"

namespace qc::weighted {

// The largest set in which the `count` heaviest edges of each member weigh at least `least`, in
// rising order. With no `weights`, each edge weighs 1. If it is stopped, it gives a superset.
inline std::vector<Vertex> strong_core(const Csr& graph, std::span<const Weight> weights, int count,
                                       Count least, const StopFlag& stop) {
  enum State : char { kUnchecked, kStrong, kRemoved };
  std::vector<State> states(graph.size(), kUnchecked);
  std::deque<Vertex> unchecked(graph.size());
  std::iota(unchecked.begin(), unchecked.end(), 0);
  std::vector<Weight> own;                     // the heaviest so far, and some others
  std::vector<Weight> lightest(graph.size());  // no edge that a vertex counts is lighter
  const auto weight_of = [&](Count arc) { return weights.empty() ? 1 : weights[arc]; };
  for (; !unchecked.empty() && !stop.raised(); unchecked.pop_front()) {
    const Vertex v = unchecked.front();
    own.clear();
    Weight& cut = lightest[v] = 0;
    const auto trim = [&] {
      if (std::ssize(own) <= count) return;
      std::nth_element(own.begin(), own.begin() + count, own.end(), std::greater{});
      cut = own[count];
      own.resize(count);
    };
    for (Count i = graph.offsets[v]; i < graph.offsets[v + 1]; ++i) {
      if (weight_of(i) <= cut || states[graph.targets[i]] == kRemoved) continue;
      own.push_back(weight_of(i));
      if (std::ssize(own) > 2 * count) trim();
    }
    trim();
    states[v] = std::accumulate(own.begin(), own.end(), Count{0}) >= least ? kStrong : kRemoved;
    if (states[v] == kStrong) continue;
    for (Count i = graph.offsets[v]; i < graph.offsets[v + 1]; ++i) {
      const Vertex u = graph.targets[i];
      if (states[u] == kStrong && weight_of(i) >= lightest[u])
        states[u] = kUnchecked, unchecked.push_back(u);
    }
  }
  std::vector<Vertex> core;
  for (Vertex v = 0; v < graph.size(); ++v) {
    if (states[v] != kRemoved) core.push_back(v);
  }
  return core;
}

}  // namespace qc::weighted
