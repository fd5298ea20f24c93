// A search that is led by a list will find something for any list. So the same search is run on
// random lists, and a group counts only if it is richer in seeds than all that those give.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "discovery/climb.hpp"
#include "discovery/degree_classes.hpp"
#include "discovery/search.hpp"
#include "discovery/variants.hpp"

namespace qc::discovery {
namespace {

struct Candidate {
  Found group;
  std::vector<Vertex> seeds;
  double enrichment;  // −ln of the chance of so many seeds among members of these degrees
};

// The starts that pair two vertices of the list. Each reads only the links that lead into the list.
std::vector<Start> starts_among(std::span<const Vertex> list, Scratch& scratch,
                                const StopFlag& stop) {
  const Network& network = scratch.group.network;
  std::vector<Count> offsets(network.size() + 1);
  for (const Vertex v : list) {
    for (const Vertex u : network.neighbours(v)) ++offsets[u];
  }
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  std::vector<Vertex> targets(offsets.back());
  for (auto v = list.rbegin(); v != list.rend(); ++v) {
    for (const Vertex u : network.neighbours(*v)) targets[--offsets[u]] = *v;
  }

  std::vector<Start> starts;
  for (const Vertex v : list) {
    if (!stop.raised()) scratch.partners.find(v, {offsets, targets}, kSeedPartners, starts);
  }
  rank_starts(starts);
  return starts;
}

// Calls `note(seeds, enrichment)` whenever the scratch's group could be listed.
template <class Note>
void climb_around(std::span<const Vertex> list, const DegreeClasses& classes, Scratch& scratch,
                  const StopFlag& stop, Note note) {
  Group& group = scratch.group;
  std::vector<char> is_seed(group.network.size());
  for (const Vertex v : list) is_seed[v] = true;

  const double bonus =
      kSeedBonus * std::log(static_cast<double>(group.network.size()) / list.size());
  Climb climb(group, stop, {is_seed, bonus});
  const auto admits = [&](int side, bool seed) {
    return std::max(group.links_for_density(kDense, side),
                    seed ? 0 : group.links_for_share(kConnectorShare, side));
  };
  std::vector<Vertex> held;
  // False once too few seeds are left for the climb to be worth going on with.
  const auto note_group = [&] {
    held.clear();
    double expected = 0;
    bool has_straggler = false;
    for (const Vertex v : group.members()) {
      if (is_seed[v]) held.push_back(v);
      expected += classes.seed_chance(v);
      has_straggler |= group.links(v) < 2;
    }
    if (held.size() < 2) return false;
    if (!has_straggler && group.network.chance.density(group.tally()) >= kDense &&
        is_finding(group)) {
      note(held, poisson_surprise(std::ssize(held), expected));
    }
    return true;
  };
  // Returns the members that the climb ends with. Each step depends only on the group, so a climb
  // that crosses an earlier one would end where that did, and meet nothing new on the way.
  std::vector<std::vector<Vertex>> ends;
  std::unordered_map<std::uint64_t, std::size_t> end_after;  // each group met, as a place in `ends`
  const auto finish_climb = [&]() -> const std::vector<Vertex>& {
    for (;; climb.shed()) {
      const std::size_t end = end_after.try_emplace(group.fingerprint(), ends.size()).first->second;
      if (end < ends.size()) return ends.emplace_back(ends[end]);
      if (!note_group() || !climb.grow(admits)) return ends.emplace_back(group.members());
    }
  };
  std::vector<double> visits(group.network.size());
  for (const Start& start : starts_among(list, scratch, stop)) {
    if (stop.raised()) return;
    const auto [fewer, more] = std::minmax(visits[start.first], visits[start.second]);
    if (fewer >= kMostVisits || more >= kMostVisitsOfOne) continue;
    begin_at(group, start);
    climb.get_going(kForcedSizeWithSeeds, admits);
    const std::vector<Vertex>& end = finish_climb();
    for (const Vertex v : end) visits[v] += std::max(1.0, end.size() / kMembersPerVisit);
  }
}

// Of groups that share most of their members or of their seeds, the one with the most seeds.
std::vector<Found> distinct(const Network& network, std::vector<Candidate> candidates) {
  std::ranges::stable_sort(candidates, std::greater{}, [](const Candidate& each) {
    return std::pair(each.seeds.size(), each.group.surprise);
  });
  DistinctGroups listed(network);
  for (const Candidate& each : candidates) {
    const auto old = std::ranges::count_if(each.seeds, [&](Vertex v) { return listed.hold(v); });
    if (old <= kVariantShare * each.seeds.size()) listed.admit(each.group);
  }
  return listed.groups();
}

}  // namespace

std::vector<Found> seeded_groups(Crew& crew, std::span<const Vertex> seeds,
                                 std::uint64_t random_seed) {
  DegreeClasses classes(crew.network, seeds);
  std::vector<Candidate> candidates = crew.map(1, [&](Scratch& scratch, std::size_t) {
    std::vector<Candidate> met;
    climb_around(seeds, classes, scratch, crew.stop, [&](const auto& held, double enrichment) {
      met.push_back({scratch.group.found(), held, enrichment});
    });
    return met;
  })[0];
  if (candidates.empty()) return {};

  // The list counts too, or one unlucky draw would be shared by all the lists that a user tries.
  std::mt19937_64 random(random_seed);
  for (const Vertex v : seeds) random.seed(random() + v);
  std::vector<std::vector<Vertex>> lists(kRandomLists);
  for (auto& list : lists) list = classes.draw(random);
  const double richest = std::ranges::max(candidates, {}, &Candidate::enrichment).enrichment;
  StopFlag settled(&crew.stop);  // once chance matches every candidate, none will be listed
  const double by_chance =
      std::ranges::max(crew.map(lists.size(), [&](Scratch& scratch, std::size_t piece) {
        double best = 0;
        climb_around(lists[piece], classes, scratch, settled, [&](const auto&, double enrichment) {
          best = std::max(best, enrichment);
          if (best >= richest) settled.raise();
        });
        return best;
      }));
  if (crew.stop.raised()) return {};

  constexpr double kRounding = 1e-9;  // a tie does not beat chance
  std::erase_if(candidates,
                [&](const Candidate& each) { return each.enrichment <= by_chance + kRounding; });
  std::vector<Found> groups = distinct(crew.network, std::move(candidates));
  sort_by_surprise(groups);
  return groups;
}

}  // namespace qc::discovery
