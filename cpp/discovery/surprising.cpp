// Climbs from the most promising starts to tight *cores*, and then widens each core if it can.
#include <algorithm>

#include "discovery/climb.hpp"
#include "discovery/search.hpp"
#include "discovery/variants.hpp"

namespace qc::discovery {
namespace {

std::vector<Start> all_starts(Crew& crew) {
  const Network& network = crew.network;
  const auto pieces =
      crew.map(network.size() / kVerticesPerPiece + 1, [&](Scratch& scratch, std::size_t piece) {
        std::vector<Start> starts;
        const auto first = static_cast<Vertex>(piece * kVerticesPerPiece);
        const Vertex last = first + std::min(kVerticesPerPiece, network.size() - first);
        for (Vertex v = first; v < last && !crew.stop.raised(); ++v) {
          if (network.allows(v)) scratch.partners.find(v, network, 1, starts);
        }
        return starts;
      });
  std::vector<Start> starts;
  if (crew.stop.raised()) return starts;
  for (const auto& piece : pieces) starts.insert(starts.end(), piece.begin(), piece.end());
  rank_starts(starts);
  return starts;
}

// Climbs to a group whose members were each linked to most of the others when they joined.
void climb_to_core(Group& group, const StopFlag& stop) {
  const auto is_tight = [&](int side, bool) { return group.links_for_share(kCoreShare, side); };
  Climb climb(group, stop);
  climb.get_going(kForcedSize, is_tight);
  // Under a score of 0 the empty group is better, and shedding would lead there.
  while (climb.grow(is_tight)) {
    if (group.surprise() > 0) climb.shed();
  }
  // A small group may need its looser members to pass 0.
  const auto stays_dense = [&](int side, bool) { return group.links_for_density(kDense, side); };
  while (group.members().size() < kSmallSize && group.surprise() <= 0 && climb.grow(stays_dense))
    continue;
  do climb.shed();
  while (climb.grow(is_tight));
}

// The score prefers vertices of low degree, and in a dense graph those lead a small group astray.
// So this start takes all the neighbours that its pair shares, and peels off the least linked.
void begin_with_tight_neighbours(Group& group, const Start& start, const StopFlag& stop) {
  begin_with_neighbours(group, start);
  while (group.members().size() > kForcedSize && !stop.raised()) {
    const Vertex weakest =
        std::ranges::min(group.members(), {}, [&](Vertex v) { return group.links(v); });
    if (group.links(weakest) >= group.links_for_share(kCoreShare, 0)) return;
    group.steps += std::ssize(group.members());
    group.toggle(weakest);
  }
}

struct Summit {
  Found core;  // empty if the climb came to nothing
  Count steps = 0;
};

Summit climb_from(const Start& start, Group& group, const StopFlag& stop) {
  group.steps = 0;
  begin_at(group, start);
  const bool may_retry = !group.network.chance.two_sided() && group.nearby().size() > kForcedSize;
  climb_to_core(group, stop);
  if (may_retry && !is_finding(group)) {
    begin_with_tight_neighbours(group, start, stop);
    climb_to_core(group, stop);
  }
  return {is_finding(group) ? group.found() : Found{}, group.steps};
}

// The cores of the starts, until those stop giving anything new.
std::vector<Found> cores_from(const std::vector<Start>& starts, Crew& crew) {
  const Count patience = kPatience + kPatiencePerEdge * crew.network.edge_count();
  std::vector<int> visits(crew.network.size());
  std::vector<Found> cores;
  DistinctGroups met(crew.network);

  std::size_t next = 0, climbs = 0;
  for (Count fruitless = 0; next < starts.size() && fruitless < patience && !crew.stop.raised();) {
    std::vector<Start> wave;
    const std::size_t wave_size = std::clamp(climbs / 8, kSmallestWave, kLargestWave);
    for (; next < starts.size() && wave.size() < wave_size; ++next) {
      const Start& start = starts[next];
      if (std::min(visits[start.first], visits[start.second]) < kMostVisits) wave.push_back(start);
    }
    climbs += wave.size();
    auto summits = crew.map(wave.size(), [&](Scratch& scratch, std::size_t piece) {
      return climb_from(wave[piece], scratch.group, crew.stop);
    });
    for (auto& [core, steps] : summits) {
      fruitless += steps;
      if (core.members.empty()) continue;
      if (met.admit(core)) fruitless = 0;
      for (const Vertex v : core.members) ++visits[v];
      cores.push_back(std::move(core));
    }
  }
  return cores;
}

// Whether few outsiders are linked to the group even half as densely as its members are.
bool stands_apart(const Group& group) {
  const Chance& chance = group.network.chance;
  const double least = chance.density(group.tally()) / 2;
  const auto lookalikes = std::ranges::count_if(group.nearby(), [&](Vertex v) {
    const Vertex possible_links = group.tally().sizes[chance.facing(group.network.side(v))];
    return !group.holds(v) && group.links(v) >= least * possible_links;
  });
  return lookalikes <= kMostLookalikes * group.members().size();
}

// Whether a widened group may take the place of the cores within it. It must beat them all
// together, and the more so, the sparser it is.
bool beats_its_cores(const Group& group, const DistinctGroups& cores) {
  const double density = group.network.chance.density(group.tally());
  if (!is_finding(group) || (density < kDense && !stands_apart(group))) return false;
  return group.surprise() * std::min(1.0, density / kDense) > cores.surprise_within(group.found());
}

// The core with every vertex that raises its score, or nothing if that leads too far afield.
Found widened(const Found& core, const DistinctGroups& cores, Group& group, const StopFlag& stop) {
  const auto anyone = [](int, bool) { return Count{0}; };
  Climb climb(group, stop);
  Found best;
  const auto settle = [&] {
    for (bool has_grown = true; has_grown; climb.shed()) {
      if (group.network.chance.density(group.tally()) < kLeastWideDensity) return false;
      has_grown = climb.grow(anyone);
    }
    const bool is_better = group.surprise() > std::max(core.surprise, best.surprise);
    if (is_better && beats_its_cores(group, cores)) best = group.found();
    return true;
  };

  group.clear();
  for (const Vertex v : core.members) group.toggle(v);
  // Two vertices may be worth having only together.
  if (settle() && climb.force(anyone) && climb.force(anyone)) settle();
  return best;
}

}  // namespace

std::vector<Found> surprising_groups(Crew& crew) {
  std::vector<Found> groups = cores_from(all_starts(crew), crew);
  sort_by_surprise(groups);
  const DistinctGroups cores(crew.network, groups);
  for (Found& wide : crew.map(cores.groups().size(), [&](Scratch& scratch, std::size_t piece) {
         return widened(cores.groups()[piece], cores, scratch.group, crew.stop);
       })) {
    if (!wide.members.empty()) groups.push_back(std::move(wide));
  }
  sort_by_surprise(groups);
  return DistinctGroups(crew.network, groups).groups();
}

}  // namespace qc::discovery
