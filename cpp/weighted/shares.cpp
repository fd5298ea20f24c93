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

// What one module's candidates of a group may add, if it gives k of them.
class Share {
 public:
  Share(const Graph& graph, const ListNode& node, Side side, const std::vector<Vertex>& module,
        Credit credit, Meter& meter)
      : count_(static_cast<int>(module.size())) {
    const int need = node.problem().needs[side], most = std::min(need, count_);
    const int own = graph.module_of(module[0]);
    const Count ends = credit == Credit::halves ? 1 : 2;
    values_.resize(static_cast<std::size_t>(most) * count_);
    std::vector<Count> inside, outside;
    for (int i = 0; i < count_; ++i) {
      const Vertex v = module[i];
      inside.assign(1, 0);
      outside.assign(1, 0);
      Weight unseen = 0;  // no edge that the scan did not reach is heavier
      graph.each_heaviest(v, [&](Vertex u, Weight w) {
        meter.add(2);
        if (!node.is_in(u, side)) return true;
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
        values_[(k - 1) * count_ + i] = node.outside(v) + inside[k - 1] + to_others;
      }
    }
    meter.add(100 + 6 * std::ssize(values_));
    for (int k = 1; k <= most; ++k) {
      inside.assign(values_.begin() + (k - 1) * count_, values_.begin() + k * count_);
      std::nth_element(inside.begin(), inside.begin() + k - 1, inside.end(), std::greater{});
      prices_.push_back(inside[k - 1]);
      gains.push_back(std::accumulate(inside.begin(), inside.begin() + k, Count{0}));
    }
  }

  // By how much the gain of k falls if the module's i-th candidate is one of them.
  Count loss(int i, int k) const {
    return std::max<Count>(0, prices_[k] - values_[(k - 1) * count_ + i]);
  }

  Gains gains{0};

 private:
  int count_;
  std::vector<Count> values_, prices_{0};
};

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

Modules modules_of(const Graph& graph, const ListNode& node, Side side) {
  Modules modules;
  for (const Vertex v : node.problem().groups[side]) modules[graph.module_of(v)].push_back(v);
  return modules;
}

Gains of_no_module(int need) {
  Gains gains(need + 1, kImpossible);
  gains[0] = 0;
  return gains;
}

// The bound under one way of crediting. A module is *large* if it can give `least` members.
class Knapsack {
 public:
  Knapsack(const Graph& graph, const ListNode& node, const Modules& modules, int least,
           Credit credit, Call& call)
      : need_(node.problem().needs[kNear]),
        wanted_(node.wanted_of(kNear)),
        meter_(call.meter),
        small_(of_no_module(need_)) {
    for (const auto& [module, vertices] : modules) {
      Gains gains = Share(graph, node, kNear, vertices, credit, meter_).gains;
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
  const Modules modules = modules_of(graph, node, kNear);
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

void narrow_far_by_module(const Graph& graph, ListNode& node, Meter& meter) {
  const int need = node.problem().needs[kFar];
  const Modules modules = modules_of(graph, node, kFar);
  std::vector<Share> shares;
  std::vector<Gains> before{of_no_module(need)};  // of the modules before each
  for (const auto& [module, vertices] : modules) {
    if (meter.stopped()) return;
    shares.emplace_back(graph, node, kFar, vertices, Credit::halves, meter);
    before.push_back(combine(before.back(), shares.back().gains, need, meter));
  }
  Gains after = of_no_module(need);
  for (auto module = modules.rbegin(); module != modules.rend(); ++module, shares.pop_back()) {
    const Share& share = shares.back();
    before.pop_back();
    Gains slacks(share.gains.size(), kImpossible);
    for (int k = 1; k < std::ssize(slacks); ++k) {
      for (int earlier = 0; earlier <= need - k; ++earlier)
        slacks[k] = std::max(slacks[k], before.back()[earlier] + after[need - k - earlier]);
      slacks[k] += share.gains[k] - node.wanted_of(kFar);
    }
    for (int i = 0; i < std::ssize(module->second); ++i) {
      int k = 1;
      while (k < std::ssize(slacks) && share.loss(i, k) > slacks[k]) ++k;
      if (k == std::ssize(slacks)) node.drop(module->second[i]);
    }
    after = combine(after, share.gains, need, meter);
  }
}

}  // namespace qc::weighted
