#include "heuristics/penalties.hpp"

#include <random>

namespace qc {
namespace {

class PenaltySearch {
 public:
  PenaltySearch(const Csr& graph, Vertex count, std::uint64_t seed, Incumbents& incumbents,
                Meter& meter)
      : count_(count),
        incumbents_(incumbents),
        meter_(meter),
        random_(static_cast<std::uint32_t>(seed % 2147483646 + 1)),
        missed_(static_cast<std::size_t>(count) * count, 1),
        misses_(count),
        barred_(count),
        penalties_(count) {
    for (Vertex v = 0; v < count; ++v) {
      row(v)[v] = 0;
      for (const Vertex u : graph.neighbours(v)) {
        if (u < count) row(v)[u] = 0;
      }
    }
  }

  // Each round grows a set from one vertex, swaps members until it is stuck, and penalises them.
  void run() {
    for (Vertex start = 0; !meter_.spent();) {
      std::ranges::fill(misses_, 0), std::ranges::fill(barred_, 0);
      members_.clear(), missing_ = 0;
      add(start);
      while (!meter_.spent() && step()) {
      }
      start = members_.back() != start ? members_.back() : static_cast<Vertex>(random_() % count_);
      penalise();
    }
  }

 private:
  static constexpr std::int16_t kBarred = 1 << 14;
  static constexpr double kPenalised = 0.75;  // the share of vertices, as Pullan (2006) keeps it

  int size() const { return static_cast<int>(members_.size()); }
  std::uint8_t* row(Vertex v) { return &missed_[static_cast<std::size_t>(v) * count_]; }

  // Adds a vertex that this round has not had, alone or for the loosest member. False if none fits.
  bool step() {
    const Vertex in = cheapest();
    if (in < 0) return false;
    const Count grown = missing_ + misses_[in];
    if (incumbents_.qualifies(size() + 1, grown)) {
      add(in);
      if (incumbents_.beats(size(), missing_)) incumbents_.offer(members_, missing_);
      return true;
    }
    const auto misses = [&](Vertex v) { return misses_[v] + row(in)[v]; };
    const auto out = std::ranges::max_element(members_, {}, misses);
    if (grown - misses(*out) > missing_) return false;
    move<-1>(*out);
    members_.erase(out);
    add(in);
    return true;
  }

  // Of those that miss the fewest members, one with the least penalty, at random.
  Vertex cheapest() {
    std::int16_t least = kBarred;
    for (Vertex v = 0; v < count_; ++v)
      least = std::min(least, static_cast<std::int16_t>(misses_[v] | barred_[v]));
    if (least == kBarred) return -1;
    Vertex best = -1;
    for (Vertex v = 0, ties = 0; v < count_; ++v) {
      if ((misses_[v] | barred_[v]) != least) continue;
      if (best < 0 || penalties_[v] < penalties_[best]) ties = 0;
      if ((ties == 0 || penalties_[v] == penalties_[best]) && random_() % ++ties == 0) best = v;
    }
    meter_.add(20 + count_);
    return best;
  }

  void add(Vertex v) {
    move<1>(v);
    members_.push_back(v);
    barred_[v] = kBarred;
  }

  template <int Sign>
  void move(Vertex v) {
    missing_ += Sign * misses_[v];
    const std::uint8_t* const missed = row(v);
    std::int16_t* const misses = misses_.data();
    for (Vertex u = 0, end = count_; u < end; ++u) misses[u] += Sign * missed[u];
  }

  // All penalties fall once in so many rounds, and that delay keeps most vertices penalised.
  void penalise() {
    for (const Vertex v : members_) ++penalties_[v];
    if (++rounds_ < delay_) return;
    int penalised = 0;
    for (int& penalty : penalties_) penalised += (penalty -= penalty > 0) > 0;
    delay_ = std::max(1, delay_ + (penalised < kPenalised * count_ ? 1 : -1));
    rounds_ = 0;
  }

  const Vertex count_;
  Incumbents& incumbents_;
  Meter& meter_;
  std::minstd_rand random_;
  std::vector<std::uint8_t> missed_;           // 1 for each pair with no edge
  std::vector<std::int16_t> misses_, barred_;  // of the members; `kBarred` once it has been one
  std::vector<int> penalties_;
  std::vector<Vertex> members_;
  Count missing_ = 0;
  int rounds_ = 0, delay_ = 2;
};

}  // namespace

void search_with_penalties(const Csr& graph, Vertex count, std::uint64_t seed,
                           Incumbents& incumbents, Meter& meter) {
  if (count > 0) PenaltySearch(graph, count, seed, incumbents, meter).run();
}

}  // namespace qc
