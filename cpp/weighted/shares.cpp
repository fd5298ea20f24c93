#include "weighted/shares.hpp"

#include <functional>
#include <limits>
#include <map>
#include <numeric>

namespace qc::weighted {
namespace {

constexpr Count kImpossible = std::numeric_limits<Count>::min() / 4;
// A module that gives less than this share of a set says too little of the other members.
constexpr int kLeastShare = 4;

// For each number of members, the most that they add, in half weights.
using Gains = std::vector<Count>;

// Who is credited with an edge between two modules. Halves suit a dense graph. In a sparse one they
// overrate the hubs, whereas no vertex has many inner edges.
enum class Credit { halves, outer_end };

Gains gains_of(const Graph& graph, const ListNode& node, const std::vector<Vertex>& module,
               Credit credit, Meter& meter) {
  const int need = node.problem().needs[kNear], count = static_cast<int>(module.size());
  const int most = std::min(need, count), own = graph.module_of(module[0]);
  const Count ends = credit == Credit::halves ? 1 : 2;
  std::vector<Count> values(static_cast<std::size_t>(most) * count), inside, outside;
  for (int i = 0; i < count; ++i) {
    const Vertex v = module[i];
    inside.assign(1, 0);
    outside.assign(1, 0);
    Weight unseen = 0;  // no edge that the scan did not reach is heavier
    graph.each_heaviest(v, [&](Vertex u, Weight w) {
      meter.add(2);
      if (!node.is_candidate(u)) return true;
      if (graph.module_of(u) == own) {
        inside.push_back(inside.back() + w);
      } else if (credit == Credit::halves || u < v) {
        outside.push_back(outside.back() + ends * w);
      }
      unseen = std::ssize(outside) < need ? 0 : w;
      return unseen == 0;
    });
    while (std::ssize(inside) < most) inside.push_back(inside.back() + unseen);
    for (int k = 1; k <= most; ++k) {
      const Count to_others = outside[std::min<Count>(need - k, std::ssize(outside) - 1)];
      values[(k - 1) * count + i] = 2 * node.links(v) + inside[k - 1] + to_others;
    }
  }
  meter.add(100 + 6 * std::ssize(values));
  Gains gains{0};
  for (int k = 1; k <= most; ++k) {
    const auto first = values.begin() + (k - 1) * count;
    std::nth_element(first, first + k - 1, first + count, std::greater{});
    gains.push_back(std::accumulate(first, first + k, Count{0}));
  }
  return gains;
}

// The gains of `some` modules and one more, which gives at most `limit`.
Gains combine(const Gains& some, const Gains& one, int limit, Meter& meter) {
  Gains both(some.size(), kImpossible);
  for (int k = 0; k < std::ssize(one) && k <= limit; ++k) {
    for (std::size_t total = k; total < both.size(); ++total)
      both[total] = std::max(both[total], some[total - k] + one[k]);
    meter.add(std::ssize(both) / 2);
  }
  return both;
}

using Modules = std::map<int, std::vector<Vertex>>;

// The bound under one way of crediting. A module is *large* if it can give `least` members.
class Knapsack {
 public:
  Knapsack(const Graph& graph, const ListNode& node, const Modules& modules, int least,
           Credit credit, Call& call)
      : need_(node.problem().needs[kNear]),
        wanted_(2 * (Demand(call.rung).weight - node.weight())),
        meter_(call.meter),
        small_(need_ + 1, kImpossible) {
    small_[0] = 0;
    for (const auto& [module, vertices] : modules) {
      Gains gains = gains_of(graph, node, vertices, credit, meter_);
      if (std::ssize(gains) > least) {
        large_.emplace(module, std::move(gains));
      } else {
        small_ = combine(small_, gains, need_, meter_);
      }
    }
  }

  // Whether a set may have no more than `limit` members from any large module.
  bool allows_spread(int limit) { return all_but(CoreBranch::kWhole, limit)[need_] >= wanted_; }

  // Whether a set may have just k members from this large module, the first to give so many, and
  // no more from any other.
  bool allows(int module, int k) {
    if (unlimited_.empty()) unlimited_ = all_but(CoreBranch::kWhole, need_);
    const Count lacking = wanted_ - large_.at(module)[k];
    return unlimited_[need_ - k] >= lacking && all_but(module, k)[need_ - k] >= lacking;
  }

 private:
  Gains all_but(int left_out, int limit) {
    Gains all = small_;
    for (const auto& [module, gains] : large_) {
      if (module != left_out) all = combine(all, gains, limit - (module < left_out), meter_);
    }
    return all;
  }

  int need_;
  Count wanted_;
  Meter& meter_;
  Gains small_, unlimited_;
  std::map<int, Gains> large_;
};

}  // namespace

std::optional<std::vector<CoreBranch>> split_by_module(const Graph& graph, const ListNode& node,
                                                       Call& call) {
  const int need = node.problem().needs[kNear], least = need / kLeastShare + 1;
  Modules modules;
  for (const Vertex v : node.problem().groups[kNear]) modules[graph.module_of(v)].push_back(v);
  Knapsack halves(graph, node, modules, least, Credit::halves, call);
  if (call.meter.stopped()) return {};
  Knapsack outer(graph, node, modules, least, Credit::outer_end, call);
  if (halves.allows_spread(least - 1) && outer.allows_spread(least - 1)) return {};

  std::vector<CoreBranch> branches;
  for (const auto& [module, vertices] : modules) {
    for (int k = least; k <= std::min<Count>(need, std::ssize(vertices)); ++k) {
      if (call.meter.stopped()) return {};
      if (halves.allows(module, k) && outer.allows(module, k))
        branches.push_back({module, need - k});
    }
  }
  return branches;
}

}  // namespace qc::weighted
