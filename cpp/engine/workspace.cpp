#include "engine/workspace.hpp"

#include "blocks/searcher.hpp"
#include "proof/lemma.hpp"
#include "weighted/demand.hpp"
#include "weighted/searcher.hpp"

namespace qc {

Workspace::Workspace(const OrderedGraph& ordered, const weighted::Graph* weighted,
                     const Params& settings, bool writes_steps)
    : graph(ordered),
      params(settings),
      certifies(writes_steps),
      ego_cores(ordered.inner_degrees.begin(), ordered.inner_degrees.end()),
      surveyed(ordered.size()),
      weighted_(weighted) {
  for (Vertex& core : ego_cores) --core;
}

Branching Workspace::everything(const Rung& rung, Vertex reach) const {
  Branching task{{}, reach - 1, -1, reach, params.root_patience};
  if (weighted_ && reach > 0) {
    task.branches.push_back(weighted::CoreBranch{}.branch(*weighted_, rung.size));
    task.count = std::max(0, reach - weighted_->core_size());
  }
  return task;
}

void Workspace::run(Task task, Count effort, Call& call, Team& team) {
  if (auto* relaxing = std::get_if<Relaxing>(&task)) {
    if (certifies) return prove_lemma(std::move(*relaxing), effort, call, team);
    return relax(std::move(*relaxing), effort, call, team);
  }
  Branching& branching = std::get<Branching>(task);
  call.techniques = techniques_for(call.rung);
  searchers_.use([&] { return make_exact(call.rung); },
                 [&](Searcher& searcher) { searcher.search(branching, call); });
  call.report.effort = call.meter.effort();
  if (!branching.is_empty()) call.report.rest.push_back(std::move(task));
}

// A graph is ordered for blocks or for sets, so all the rungs of one workspace are of one kind.
std::unique_ptr<Searcher> Workspace::make_exact(const Rung& rung) const {
  if (rung.block) return blocks::make_searcher(graph, params.instructions);
  if (certifies) return proof::make_prover(graph, ego_cores, params.instructions);
  if (weighted_) return weighted::make_searcher(*weighted_, params.instructions);
  return make_searcher(graph, ego_cores, params.instructions);
}

std::unique_ptr<LocalSearcher> Workspace::make_local() const {
  if (weighted_) return weighted::make_local_searcher(*weighted_, params.instructions);
  return make_local_searcher(graph, params.instructions);
}

// Where two hops are not enough, a matrix holds the whole graph, while lists grow a small set
// along its edges. With weights, they pay only if the set must be connected.
Techniques Workspace::techniques_for(const Rung& rung) const {
  const Count cap = std::min(rung.budget - rung.below, rung.member_cap);
  const bool is_wide = 2 * cap >= Count{rung.size} * (weighted_ ? weighted::kFull : 1);
  Techniques techniques = params.techniques;
  const bool can_grow = !rung.block && (rung.connected || !weighted_);
  if (can_grow && rung.size <= params.largest_grown && is_wide) techniques.matrix_limit = 0;
  return techniques;
}

void Workspace::relax(Relaxing task, Count effort, Call& call, Team& team) {
  const Rung& rung = call.rung;
  semidefinite::WarmStart start = start_of(task);
  const semidefinite::Question question{
      {std::move(task.chosen), std::move(task.candidates)},
      rung.size,
      rung.budget,
      rung.below,
      effort,
      params.heuristics && !call.listed,
      rung.member_cap < Rung::kNoCap ? std::optional(rung.member_cap) : std::nullopt,
      rung.connected,
      params.cuts,
      weighted_ ? semidefinite::Weights(weighted_->weights()) : std::nullopt,
      call.sharing ? &call.sharing->budget : nullptr,
      call.listed};
  const Csr& edges = weighted_ ? static_cast<const Csr&>(*weighted_) : graph;
  semidefinite::Answer answer =
      semidefinite::search(edges, question, std::move(start), call.meter.stop(), team, relaxations_,
                           params.instructions);
  if (!answer.best.empty()) call.found(std::move(answer.best), answer.missing);
  call.report.effort = answer.effort;
  for (std::size_t i = 0; i < answer.unfinished.size(); ++i) {
    auto& [chosen, candidates] = answer.unfinished[i];
    call.report.rest.push_back(
        Relaxing{std::move(chosen), std::move(candidates), std::max(task.bound, answer.bounds[i]),
                 std::make_shared<semidefinite::WarmStart>(std::move(answer.starts[i]))});
  }
}

void Workspace::prove_lemma(Relaxing task, Count effort, Call& call, Team& team) {
  if (!task.lemma)
    task.lemma =
        std::make_shared<proof::Lemma>(graph, call.rung, task.candidates, params.instructions);
  searchers_.use([&] { return make_exact(call.rung); },
                 [&](Searcher& prover) {
                   call.report = task.lemma->advance(static_cast<proof::Prover&>(prover), effort,
                                                     call.meter.stop(), team);
                 });
  if (!call.report.best.empty()) call.found(call.report.best, call.report.missing);
  if (!task.lemma->done()) call.report.rest.push_back(std::move(task));
}

semidefinite::WarmStart Workspace::start_of(Relaxing& task) {
  const std::scoped_lock lock(mutex_);
  const auto shelved = std::ranges::find_if(shelf_, [&](const Relaxing& each) {
    return each.chosen == task.chosen && each.candidates == task.candidates;
  });
  if (shelved != shelf_.end()) {
    task.start = shelved->start;
    shelf_.erase(shelved);
  }
  return task.start ? std::move(*task.start) : semidefinite::WarmStart{};
}

void Workspace::shelve(Relaxing& task) {
  if (!task.start) return;
  const std::scoped_lock lock(mutex_);
  shelf_.push_front(task);
  task.start = nullptr;
  Count bytes = 0;
  shelf_.remove_if([&](const Relaxing& each) {
    return std::exchange(bytes, bytes + each.start->bytes()) > params.least_bytes;
  });
}

void Workspace::add_promises(std::span<const std::pair<Count, Vertex>> promises) {
  const std::scoped_lock lock(mutex_);
  promises_.insert(promises_.end(), promises.begin(), promises.end());
}

// The most promising first, and of equals the innermost.
std::vector<Vertex> Workspace::promising_roots() {
  const std::scoped_lock lock(mutex_);
  const auto end = promises_.begin() + std::min<Count>(std::ssize(promises_), params.most_roots);
  std::ranges::partial_sort(promises_, end, {},
                            [](const auto& each) { return std::pair(-each.first, each.second); });
  promises_.erase(end, promises_.end());
  std::vector<Vertex> roots;
  for (const auto& [promise, root] : promises_) roots.push_back(root);
  return roots;
}

}  // namespace qc
