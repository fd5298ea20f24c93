#include "blocks/primal.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "graph/ranking.hpp"

namespace qc::blocks {
namespace {

constexpr int kIdleRounds = 2;    // of a fit; a new start is worth more than a third
constexpr int kCallTicks = 1000;  // what a start or a fit costs beside the lists that it reads
constexpr int kGrowth = 6;        // a climb adds one row in so many; polishing fills the gaps
constexpr int kArcsOfCoresAnEffort = 80;  // of finding core numbers, on ten million edges

// The free rows by falling core number, and of equals those of least degree first.
std::vector<Vertex> rows_by_core(const OrientedGraph& graph) {
  const std::vector<Vertex> cores = core_numbers(graph);
  std::vector<Vertex> rows(graph.layout.free_rows);
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::sort(rows, {}, [&](Vertex v) { return std::tuple(-cores[v], graph.degree(v), v); });
  return rows;
}

}  // namespace

void Primal::add_side(int side, const OrientedGraph& graph) {
  sides_[side].emplace(Side{graph, {graph, graph.layout, seed_}, Completion(graph)});
  turns_.push_back(side);
}

const std::vector<Vertex>& Primal::best_rows(int side) {
  Side& own = *sides_[side];
  if (!own.best_rows) {
    own.best_rows.emplace();
    for (Vertex v = 0; v < own.graph.layout.first_column(); ++v) {
      if (std::ranges::binary_search(best_, own.graph.original[v])) own.best_rows->push_back(v);
    }
  }
  return *own.best_rows;
}

void Primal::offer(std::vector<Vertex> originals, Count value) {
  if (value <= value_) return;
  best_ = std::move(originals), value_ = value;
  std::ranges::sort(best_);
  for (const int side : turns_) sides_[side]->best_rows.reset();
}

void Primal::offer_found(const Goal& goal, std::vector<Vertex> block) {
  const OrientedGraph& own = graph(goal.side);
  std::ranges::sort(block);
  const std::vector<Vertex> rows(block.begin(), block.begin() + goal.height);
  if (goal.demand) {  // its columns took a search, which `complete` does not make
    Count edges = 0;
    for (const Vertex row : rows) {
      for (const Vertex v : own.neighbours(row)) edges += std::ranges::binary_search(block, v);
    }
    for (Vertex& v : block) v = own.original[v];
    offer(std::move(block), shapes_.value(goal.height, edges));
  }
  offer_rows(goal.side, rows);
}

void Primal::offer_rows(int side, const std::vector<Vertex>& rows) {
  complete(side, rows);
  polish();
}

Block Primal::fit(int side, std::vector<Vertex> rows, int height, int width) {
  meter_.add(kCallTicks);
  return sides_[side]->alternation.fit(std::move(rows), height, width, kIdleRounds, meter_);
}

void Primal::climb(Count effort, Count exact_effort) {
  meter_.allow(effort);
  do {
    const int side = turns_[0];
    std::swap(turns_.front(), turns_.back());
    climb_from(side, next_start(*sides_[side], exact_effort));
  } while (!meter_.spent());
}

// It is always at the width that would beat the incumbent.
void Primal::climb_from(int side, Vertex start) {
  std::vector<Vertex> rows{start};
  int height = std::max(1, graph(side).layout.required_rows);
  while (!meter_.stopped() && attempt(side, rows, height)) {
    const Count least = shapes_.least_height(side, value_ + 1);
    const int grown = height + 1 + height / kGrowth;
    height = height < least ? std::min<Count>(grown, least) : grown;
  }
  polish();
}

// Single rows, for ever, by degree. Once the search has cost what core numbers do, every other
// start is by those, where a block of quiet vertices comes before the hubs.
Vertex Primal::next_start(Side& side, Count exact_effort) {
  meter_.add(kCallTicks);
  const Vertex free = side.graph.layout.free_rows;
  if (free == 0) return 0;
  const Count price = std::ssize(side.graph.targets) / kArcsOfCoresAnEffort;
  if (effort() + exact_effort <= price || (side.degree_turns + side.core_turns) % 2 == 0)
    return side.degree_turns++ % free;
  if (side.by_core.empty()) side.by_core = rows_by_core(side.graph);
  return side.by_core[side.core_turns++ % free];
}

// Moves the rows towards a block of this height. False if no such block can be the best.
bool Primal::attempt(int side, std::vector<Vertex>& rows, int height) {
  for (;;) {
    const Count aim = std::max<Count>(height, shapes_.least_height(side, value_ + 1));
    if (aim > shapes_.greatest_height()) return false;
    const std::optional<Demand> demand = shapes_.demand(side, aim, value_ + 1);
    if (!demand) return true;
    const Goal goal = shapes_.filter(side, aim, *demand);
    Block block = fit(side, std::move(rows), height, goal.width);
    rows = std::move(block.rows);
    if (height < aim) return true;
    if (block.missing > goal.budget) return goal.width > height + 1;  // or even a square fails
    if (!complete(side, rows)) return true;
  }
}

bool Primal::complete(int side, const std::vector<Vertex>& rows) {
  Side& own = *sides_[side];
  const int height = std::ssize(rows);
  const std::optional<Demand> demand = shapes_.demand(side, height, value_ + 1);
  if (!demand) return false;
  std::optional<Block> block = own.completion.best(rows, own.graph.layout, *demand, false, meter_);
  if (!block) return false;
  const Count edges = height * std::ssize(block->columns) - block->missing;
  std::vector<Vertex>& members = block->columns;
  members.insert(members.end(), rows.begin(), rows.end());
  for (Vertex& v : members) v = own.graph.original[v];
  offer(std::move(members), shapes_.value(height, edges));
  unpolished_.emplace(side, rows);
  return true;
}

// Tries the incumbent with a few rows more or fewer, for as long as that gains.
void Primal::polish() {
  while (unpolished_ && polishes_ && !meter_.stopped()) {
    const auto [side, start] = *std::exchange(unpolished_, std::nullopt);
    const Count least = shapes_.least_height(side, value_ + 1);
    for (const int step : {1, -1, 2, -2}) {
      std::vector<Vertex> rows = start;
      if (const int height = std::ssize(rows) + step; height >= least) attempt(side, rows, height);
    }
  }
}

}  // namespace qc::blocks
