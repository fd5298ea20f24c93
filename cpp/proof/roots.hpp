// From a root to its first nodes, as docs/inside/certificates.md defines them. Compiled for each
// instruction set.

// A namespace of its own keeps these names from meeting the kernel's when the module is linked.
namespace certifying {

// clang-format off
#include "simd/lanes.hpp"
#include "search/matrix.hpp"
#include "search/node.hpp"
#include "search/rules/cap.hpp"
#include "search/rules/twins.hpp"
#include "proof/propagation.hpp"
#include "proof/tree.hpp"
// clang-format on

class RootProver final : public proof::Prover {
 public:
  RootProver(const OrderedGraph& graph, std::span<const Vertex> ego_cores)
      : graph_(graph),
        ego_cores_(ego_cores),
        place_(graph.size()),
        links_(graph.size()),
        roll_(proof::kMostVertices) {}

  void search(Branching& task, Call& call) override { sweep(*this, task, call); }

  bool may_hold(Vertex root, Call& call) const {
    call.meter.add(2);
    return may_hold(root, call.rung.size - 1 - call.rung.cap(), call.rung.cap());
  }

  void search_branch(const Branch& branch, std::vector<Branch>&, Call& call) {
    if (!prepare(branch.root, call)) {
      call.report.too_large = true;
    } else if (branch.non_neighbours != Branch::kAny) {
      refute(branch, call);
    } else {
      proof::Steps steps{call.steps};
      steps.put(proof::kRoot), steps.put(branch.root);
      const std::size_t heading = call.steps.size();
      for (int s = 0; s < std::ssize(fewest_links_); ++s) {
        if (fewest_links_[s] != kRefuted) refute({branch.root, s}, call);
      }
      // The checker needs no help with a root that propagation refutes.
      if (call.steps.size() == heading && call.unfinished.empty()) call.steps.clear();
    }
  }

  bool propagate(const Rung& rung, proof::Vertices& members, proof::Vertices& candidates) override {
    const StopFlag never;
    Meter meter(0, never);
    kept_ = {};
    const int given = static_cast<int>(members.size());
    const int need = rung.size - given;
    candidates.insert(candidates.end(), members.begin(), members.end());
    begin(candidates, {}, {}, meter);
    if (need < 0 || !set_needs(rung.size, 0)) return false;
    for (int i = 1; i <= given; ++i) trial_.take(kNear, matrix_.size() - i);
    if (!trees_.propagation.run(trial_, rung.budget, rung.cap(), meter)) return false;
    members.assign(trial_.roll().begin(), trial_.roll().end());
    candidates.clear();
    trial_.list_vertices(candidates);
    candidates.erase(candidates.begin(), candidates.begin() + std::ssize(members));
    return true;
  }

 private:
  static constexpr int kRefuted = -1, kNoNonNeighbour = proof::kMostVertices;
  // Marks the root's neighbours in `links_`. It is so low that counting leaves it negative.
  static constexpr int kNeighbour = -proof::kMostVertices - 1;

  // Whether `need` inner neighbours can have the degree that the cap asks. This test and trimming
  // are shortcuts: they remove only what the checker's propagation would.
  bool may_hold(Vertex root, int need, int cap) const {
    return graph_.inner_degrees[root] >= need && ego_cores_[root] >= need - 1 - cap;
  }

  void begin(std::span<const Vertex> near, std::span<const Vertex> far,
             std::span<const Vertex> members, Meter& meter) {
    matrix_.vertices.clear();
    for (const auto part : {near, far, members}) {
      matrix_.vertices.insert(matrix_.vertices.end(), part.begin(), part.end());
    }
    meter.add(matrix_.fill(graph_, place_));
    start_.begin(matrix_, near.size(), near.size() + far.size(), roll_.data());
  }

  bool set_needs(int near, int far) {
    trial_.copy_from(start_);
    trial_.groups[kNear].need = near;
    trial_.groups[kFar].need = far;
    return trial_.groups[kNear].spare() >= 0 && trial_.groups[kFar].spare() >= 0;
  }

  // Makes `start_` the root's node, unless it already is, as when a branch of the same root is
  // resumed. False if the node is too large for the format.
  bool prepare(Vertex root, Call& call) {
    const std::pair key{call.search, root};
    if (std::exchange(kept_, {}) != key) {
      if (!extract(call.rung, root, call.meter)) return false;
      if (std::ranges::count(fewest_links_, kRefuted) < std::ssize(fewest_links_))
        begin(near_, far_, {&root, 1}, call.meter);
    }
    kept_ = key;
    return true;
  }

  // Fills `near_`, `far_` and `fewest_links_`. False if they are too many for the format.
  bool extract(const Rung& rung, Vertex root, Meter& meter) {
    const int cap = rung.cap(), need = rung.size - 1 - cap;
    const auto inner = graph_.inner_neighbours(root);
    fewest_links_.clear();
    if (std::ssize(inner) >= proof::kMostVertices) return false;
    const Trimmed trimmed = trim(graph_, inner, need - 1 - cap, place_);
    meter.add(trimmed.ticks);
    near_.assign(inner.begin(), inner.begin() + trimmed.kept);
    if (std::ssize(near_) < need) return true;
    begin(near_, {}, {&root, 1}, meter);
    if (need > 0) {
      set_needs(need, 0);
      if (!trees_.propagation.run(trial_, rung.budget - cap, cap, meter)) return true;
      const std::size_t before = near_.size();
      near_.clear();
      trial_.list_vertices(near_);
      near_.erase(near_.begin());
      std::ranges::sort(near_);
      if (near_.size() < before) keep_near();
    }
    count_links(root, meter);

    int fewest = kNoNonNeighbour;
    for (int s = 0; s <= cap; ++s) {
      fewest_links_.push_back(fewest_links(rung, root, s, meter));
      if (fewest_links_[s] != kRefuted) fewest = std::min(fewest, fewest_links_[s]);
    }
    far_.clear();
    const auto fits = [&] { return near_.size() + far_.size() < proof::kMostVertices; };
    if (fewest > 0) {
      for (const Vertex v : linked_) {
        if (links_[v] >= fewest) far_.push_back(v);
      }
    } else {
      for (Vertex v = 0; v < root && fits(); ++v) {
        if (links_[v] >= 0) far_.push_back(v);
      }
    }
    return fits();
  }

  // Drops from the start node what `near_` has lost.
  void keep_near() {
    for (int i = 0, kept = 0; i < matrix_.size() - 1; ++i) {
      const bool stays = kept < std::ssize(near_) && near_[kept] == matrix_.vertices[i];
      stays ? void(++kept) : start_.drop(kNear, i);
    }
  }

  // Counts each non-neighbour's links to `near_`, and how many non-neighbours have each count.
  void count_links(Vertex root, Meter& meter) {
    for (const Vertex v : linked_) links_[v] = 0;
    const auto inner = graph_.inner_neighbours(root);
    linked_.assign(inner.begin(), inner.end());
    for (const Vertex v : inner) links_[v] = kNeighbour;
    std::size_t count = linked_.size();
    for (const Vertex u : near_) {
      if (linked_.size() <= count + graph_.degree(u)) linked_.resize(2 * count + graph_.degree(u));
      Vertex* const linked = linked_.data();
      for (const Vertex v : graph_.neighbours(u)) {
        if (v >= root) break;
        linked[count] = v;
        count += links_[v]++ == 0;
      }
      meter.add(graph_.degree(u) / 2);
    }
    linked_.resize(count);
    with_links_.assign(near_.size() + 1, 0);
    for (const Vertex v : linked_) ++with_links_[std::max<int>(links_[v], 0)];
    with_links_[0] = kNoNonNeighbour;  // the format takes them to be as many as are wanted
  }

  // For the sets that hold s of the root's non-neighbours: the fewest links to `near_` that each of
  // those needs, or kRefuted if there is no such set.
  int fewest_links(const Rung& rung, Vertex root, int s, Meter& meter) {
    const int cap = rung.cap(), need = rung.size - 1 - s, by_cap = std::max(0, need + 1 - cap);
    if (!may_hold(root, need, cap)) return kRefuted;
    Count left = rung.budget - s - rung.lower_bound(s);
    int wanted = s, links = static_cast<int>(with_links_.size());
    while (wanted > 0 && --links >= by_cap) {
      const int count = std::min(wanted, with_links_[links]);
      left -= Count{count} * std::max(0, need - links);
      wanted -= count;
    }
    if (wanted > 0 || !set_needs(need, 0) || !trees_.propagation.run(trial_, left, cap, meter)) {
      return kRefuted;
    }
    const Count slack = left - trial_.missing - trees_.propagation.bound();
    return s == 0 ? kNoNonNeighbour : std::max<Count>(by_cap, std::min(links, need) - slack);
  }

  void refute(Branch path, Call& call) {
    if (!set_needs(call.rung.size - 1 - path.non_neighbours, path.non_neighbours)) return;
    decisions_.clear(trial_.words());
    for (int i = 0; i < std::ssize(far_); ++i) {
      if (links_[far_[i]] >= fewest_links_[path.non_neighbours]) continue;
      insert(decisions_.doomed(), near_.size() + i);
    }
    if (decisions_.follow(trial_, path, place_)) trees_.run(trial_, path, call);
  }

  OrderedGraph graph_;
  std::span<const Vertex> ego_cores_;
  std::vector<std::uint16_t> place_;
  std::vector<std::int16_t> links_;  // of each non-neighbour into `near_`; zero but for `linked_`
  proof::Vertices roll_, near_, far_, linked_;
  std::vector<int> with_links_, fewest_links_;
  Matrix matrix_;
  Node start_, trial_;
  Decisions decisions_;
  TreeWriter trees_;
  std::optional<std::pair<Count, Vertex>> kept_;  // the search and the root that `start_` is for
};

}  // namespace certifying

inline std::unique_ptr<proof::Prover> make_root_prover(const OrderedGraph& graph,
                                                       std::span<const Vertex> ego_cores) {
  return std::make_unique<certifying::RootProver>(graph, ego_cores);
}
