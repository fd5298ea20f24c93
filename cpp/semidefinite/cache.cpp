#include "semidefinite/cache.hpp"

#include <algorithm>
#include <unordered_map>

namespace qc::semidefinite {
namespace {

// One root of 1,900 candidates, or several smaller ones.
constexpr size_t kMostBytes = 8 << 20;
constexpr size_t kMostEntries = 12;     // each is compared with every new root
constexpr double kLeastLikeness = 0.6;  // below this, a cold start does as well
constexpr double kSuperseded = 0.9;     // an entry this like a newer one has no more to offer

}  // namespace

std::vector<int> RelaxationCache::Entry::positions(const Subproblem& problem) const {
  std::unordered_map<Vertex, int> known;
  for (int i = 0; i < std::ssize(candidates); ++i) known[candidates[i]] = i;
  std::vector<int> result;
  for (Vertex v : problem.candidates) result.push_back(known.contains(v) ? known[v] : -1);
  return result;
}

// A candidate that is lost matters by its share, and one that is new starts from nothing.
double RelaxationCache::Entry::likeness(const Subproblem& problem) const {
  if (chosen != problem.chosen) return 0;
  double common = 0, shares = 0;
  for (int i : positions(problem)) {
    if (i < 0) continue;
    ++common;
    shares += relaxation.share[i];
  }
  const double covered = shares / std::max(needed, problem.needed);
  return common / problem.count() * covered * std::min(1.0, 1.0 * problem.needed / needed);
}

std::optional<Relaxation> RelaxationCache::start_for(const Subproblem& problem, Work& work) {
  std::shared_ptr<const Entry> best;
  {
    const std::scoped_lock lock(mutex_);
    double most = kLeastLikeness;
    for (const auto& entry : entries_) {
      if (const double likeness = entry->likeness(problem); likeness > most) {
        most = likeness;
        best = entry;
      }
      work.nanoseconds += 60.0 * problem.count();
    }
  }
  if (!best) return std::nullopt;
  work.nanoseconds += 1.5 * problem.count() * problem.count();
  return Relaxation(best->relaxation, best->dual, best->positions(problem), problem);
}

void RelaxationCache::make_room() {
  const std::scoped_lock lock(mutex_);
  entries_.remove_if([](const auto& entry) { return entry->bytes() > kMostBytes; });
}

void RelaxationCache::store(const Subproblem& problem, Relaxation relaxation) {
  PackedMatrix dual(std::exchange(relaxation.dual, {}));
  const std::scoped_lock lock(mutex_);
  entries_.remove_if([&](const auto& entry) {
    return problem.count() > kSuperseded * entry->candidates.size() &&
           entry->likeness(problem) > kSuperseded;
  });
  entries_.push_front(std::make_shared<const Entry>(Entry{
      problem.chosen, problem.candidates, problem.needed, std::move(dual), std::move(relaxation)}));
  size_t bytes = 0;
  for (const auto& entry : entries_) bytes += entry->bytes();
  for (; entries_.size() > (bytes > kMostBytes ? 1 : kMostEntries); entries_.pop_back()) {
    bytes -= entries_.back()->bytes();
  }
}

}  // namespace qc::semidefinite
