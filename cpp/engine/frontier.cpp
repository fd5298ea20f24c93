#include "engine/frontier.hpp"

#include "semidefinite/search.hpp"

namespace qc {
namespace {

constexpr Count kBytesAPair = 10;  // at a node's peak: two matrices of floats, and some narrow ones
constexpr Count kNegligible = 2 << 20;
constexpr int kKeptStarts = 2;  // a node and its sibling, which is often next

Count bytes_of_start(const Task& task) {
  const auto& start = std::get<Relaxing>(task).start;
  return start ? start->bytes() : 0;
}

// With so many more of its tasks running, and the others waiting.
Count peak(const Frontier& frontier, int more) {
  Count largest = 0, waiting = 0;
  frontier.each<Relaxing>(
      [&](const Relaxing& task) { largest = std::max<Count>(largest, task.candidates.size()); });
  for (int i = 0; i < std::ssize(frontier.pending) - more; ++i)
    waiting += bytes_of_start(frontier.pending[i]);
  return (std::ssize(frontier.running) + more) * kBytesAPair * largest * largest + waiting;
}

}  // namespace

bool MemoryBudget::admits(Frontier& frontier) const {
  const Count needed = peak(frontier, 1), others = reserved_ - frontier.bytes;
  Count excess = others + needed - limit_;
  if (needed <= kNegligible || excess <= 0) return true;
  if (!frontier.running.empty() || (frontier.bytes == 0 && others > kNegligible)) return false;
  for (int i = 0; excess > 0 && i < std::ssize(frontier.pending) - kKeptStarts; ++i) {
    excess -= bytes_of_start(frontier.pending[i]);
    std::get<Relaxing>(frontier.pending[i]).start = nullptr;
  }
  return true;
}

void MemoryBudget::reserve(Frontier& frontier) {
  const std::scoped_lock lock(mutex_);
  const Count bytes = peak(frontier, frontier.running.empty());
  reserved_ += bytes - std::exchange(frontier.bytes, bytes);
  holders_.insert(&frontier);
}

void MemoryBudget::release(Frontier& frontier) {
  const std::scoped_lock lock(mutex_);
  reserved_ -= std::exchange(frontier.bytes, 0);
  holders_.erase(&frontier);
}

void MemoryBudget::free_warm_starts() {
  const std::scoped_lock lock(mutex_);
  for (Frontier* const frontier : std::exchange(holders_, {})) {
    for (Task& task : frontier->pending) std::get<Relaxing>(task).start = nullptr;
    reserved_ -= std::exchange(frontier->bytes, 0);
  }
}

}  // namespace qc
