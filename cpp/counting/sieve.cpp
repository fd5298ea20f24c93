#include "counting/sieve.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <stdexcept>

#include "common/meter.hpp"

namespace qc::counting {
namespace {

using Place = std::uint16_t;  // in the list of the vertices that are left

constexpr int kPiece = 16, kBatch = 16 * kPiece;  // vertices for one thread, and between removals
constexpr int kLeastGain = 100;  // the sieve ends with a pass that removes under one in so many

// The subgraph on the vertices that are left.
struct Lists {
  std::vector<Count> offsets{0};
  std::vector<Place> targets;

  Lists(const Csr& graph, std::span<const Vertex> vertices) {
    std::vector<int> places(vertices.empty() ? 0 : vertices.back() + 1, -1);
    for (int i = 0; i < std::ssize(vertices); ++i) places[vertices[i]] = i;
    for (const Vertex v : vertices) {
      for (const Vertex u : graph.neighbours(v)) {
        if (u >= std::ssize(places)) break;
        if (places[u] >= 0) targets.push_back(static_cast<Place>(places[u]));
      }
      offsets.push_back(std::ssize(targets));
    }
  }

  int size() const { return static_cast<int>(offsets.size()) - 1; }
  std::span<const Place> neighbours(int v) const {
    return std::span(targets).subspan(offsets[v], offsets[v + 1] - offsets[v]);
  }
};

// Take a smallest set that exceeds, and in it a member with d neighbours, the *near* members. The j
// others, the *far* ones, do not exceed, being fewer. So the set has at most
//
//   d  +  half the near members' links to one another  +  the far members' links to the near
//      +  most_edges[j]
//
// edges, and no vertex has more links to the near members than it shares neighbours with that
// member. If this falls short for every d and j, the vertex is in no such set.
class MemberTest {
 public:
  MemberTest(const Lists& lists, std::span<const std::uint8_t> is_gone, const Ceiling& ceiling)
      : lists_(lists),
        is_gone_(is_gone),
        most_(ceiling.most_edges),
        first_(std::max(ceiling.first, 1)),
        last_(static_cast<int>(most_.size()) - 1),
        common_(lists.size()) {}

  bool passes(int v) {
    count_common(v);
    for (int d = std::min<int>(std::ssize(near_), last_ - 1); d >= 0; --d) {
      Count twice_near = 0;
      for (int i = 0; i < d; ++i) twice_near += std::min(near_[i], d - 1);
      Count edges = d + twice_near / 2;
      ticks += d + last_;
      for (int j = 0, size = d + 1; size <= last_; edges += std::min(far_[j++], d), ++size) {
        // Nor does the set exceed without that one member.
        const bool may_exceed = std::min(edges + most_[j], d + most_[size - 1]) > most_[size];
        if (size >= first_ && may_exceed) return true;
      }
    }
    return false;
  }

  Count ticks = 0;

 private:
  // Lists the greatest numbers of common neighbours, of v's neighbours and of the other vertices.
  void count_common(int v) {
    Place* const common = common_.data();
    for (const Place w : lists_.neighbours(v)) {
      if (is_gone_[w]) continue;
      const auto others = lists_.neighbours(w);
#pragma GCC unroll 4
      for (const Place u : others) ++common[u];
      ticks += 10 + std::ssize(others) / 2;
    }
    near_.clear();
    for (const Place w : lists_.neighbours(v)) {
      if (!is_gone_[w]) near_.push_back(common[w]);
      common[w] = 0;
    }
    std::ranges::sort(near_, std::greater{});
    common[v] = 0;

    // Most vertices share few neighbours, and are passed over a block at a time.
    far_.assign(last_, 0);
    with_common_.assign(last_ + 1, 0);
    int least = 0, above = 0;  // how many share more than `least`, which is less than `last_`
    for (int begin = 0; begin < lists_.size(); begin += kBlock) {
      const int end = std::min(begin + kBlock, lists_.size());
      Place greatest = 0;
      for (int u = begin; u < end; ++u) greatest = std::max(greatest, common[u]);
      for (int u = begin; greatest > least && u < end; ++u) {
        if (common[u] <= least || is_gone_[u]) continue;
        ++with_common_[std::min<int>(common[u], last_)];
        if (++above >= last_ && least + 1 < last_) above -= with_common_[++least];
      }
      ticks += greatest > least ? kBlock : 4;
    }
    std::ranges::fill(common_, 0);
    for (int links = last_, filled = 0; links > 0; --links) {
      const int count = links > least ? with_common_[links] : last_;
      filled =
          std::fill_n(far_.begin() + filled, std::min(count, last_ - filled), links) - far_.begin();
    }
  }

  static constexpr int kBlock = 32;

  const Lists& lists_;
  const std::span<const std::uint8_t> is_gone_;
  const std::vector<Count>& most_;
  const int first_, last_;
  std::vector<Place> common_;  // zero between calls
  std::vector<int> near_, far_, with_common_;
};

}  // namespace

Sifted sift(const Csr& graph, std::vector<Vertex> vertices, const Ceiling& ceiling, Count effort,
            Pool& pool, const StopFlag& stop) {
  if (vertices.size() >> 16) throw std::invalid_argument("too many vertices to sift");
  Meter meter(effort, stop);
  for (bool gains = true; gains && !meter.spent();) {
    const Lists lists(graph, vertices);
    meter.add(2 * std::ssize(lists.targets));
    std::vector<std::uint8_t> is_gone(lists.size()), fails(lists.size());
    // From the outside in, since each removal helps the tests that follow.
    for (int end = lists.size(); end > 0 && !meter.spent(); end -= kBatch) {
      const int begin = std::max(0, end - kBatch);
      std::atomic<Count> ticks = 0;
      pool.for_each((end - begin + kPiece - 1) / kPiece, [&](std::size_t piece) {
        MemberTest test(lists, is_gone, ceiling);
        const int first = begin + kPiece * static_cast<int>(piece);
        for (int v = first; v < std::min(first + kPiece, end); ++v) fails[v] = !test.passes(v);
        ticks += test.ticks;
      });
      std::copy(fails.begin() + begin, fails.begin() + end, is_gone.begin() + begin);
      meter.add(ticks);
    }
    int kept = 0;
    for (int v = 0; v < lists.size(); ++v) {
      if (!is_gone[v]) vertices[kept++] = vertices[v];
    }
    vertices.resize(kept);
    gains = kept > 0 && (lists.size() - kept) * kLeastGain >= lists.size();
  }
  return {std::move(vertices), meter.effort()};
}

}  // namespace qc::counting
