// The kernel, put together. Compiled for each path.

// clang-format off
#include "simd/lanes.hpp"
#include "search/matrix.hpp"
#include "search/node.hpp"
#include "search/rules/cap.hpp"
#include "search/rules/cheapest.hpp"
#include "search/rules/colouring.hpp"
#include "search/rules/member_rule.hpp"
#include "search/rules/partition.hpp"
#include "search/rules/reach.hpp"
#include "search/rules/surrogate.hpp"
#include "search/rules/twins.hpp"
#include "search/matrix_search.hpp"
#include "search/extraction.hpp"
// clang-format on

class Kernel final : public Searcher {
 public:
  Kernel(const Ranked& graph, std::span<const Vertex> ego_cores)
      : extraction_(graph, ego_cores), lists_(graph) {}

  void search(std::vector<Branch> branches, Roots roots, Call& call) override {
    const Rung& rung = call.rung;
    bool going = !call.meter.stopped();
    for (; going && !branches.empty(); going = !call.meter.spent()) {
      search_branch(branches.back(), call);
      branches.pop_back();
    }
    Branch whole;
    for (Vertex& done = call.outcome.roots_done; going && done < roots.count; ++done) {
      whole.root = roots.first + done * roots.step;
      call.meter.add(2);
      if (!extraction_.may_hold(whole.root, rung.cap(), rung)) continue;
      if (std::ranges::find(rung.required, whole.root) != rung.required.end()) continue;
      call.with_patience([&] { search_branch(whole, call); });
      going = !call.meter.spent() && rung.cap() >= 0;
    }
    // The deepest branch comes last again, so that a search taken up again stays depth-first.
    std::vector<Branch>& unfinished = call.outcome.unfinished;
    branches.insert(branches.end(), unfinished.rbegin(), unfinished.rend());
    unfinished = std::move(branches);
  }

 private:
  void search_branch(const Branch& branch, Call& call) {
    if (!extraction_.search(branch, call)) lists_.run(branch, call);
  }

  Extraction extraction_;
  ListSearch lists_;
};

inline std::unique_ptr<Searcher> make_kernel(const Ranked& graph,
                                             std::span<const Vertex> ego_cores) {
  return std::make_unique<Kernel>(graph, ego_cores);
}
