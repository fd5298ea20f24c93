// Consecutive rungs ask nearly the same question, so each starts from where the last one got to.
#pragma once

#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "semidefinite/relaxation.hpp"

namespace qc::semidefinite {

// The relaxations of a few recent roots. Any threads may share it.
class RelaxationCache {
 public:
  // A start for `problem`, if one like it has been stored.
  std::optional<Relaxation> start_for(const Subproblem& problem, Work& work);
  // Frees a large entry, since a root is about to need that memory for its steps.
  void make_room();
  void store(const Subproblem& problem, Relaxation relaxation);

 private:
  struct Entry {
    std::vector<Vertex> chosen, candidates;
    int needed;
    PackedMatrix dual;
    Relaxation relaxation;  // without its dual

    size_t bytes() const { return dual.bytes() + relaxation.bytes(); }
    // The position here of each of the problem's candidates, or −1.
    std::vector<int> positions(const Subproblem& problem) const;
    // From 0 for no use to 1 for the same problem.
    double likeness(const Subproblem& problem) const;
  };

  mutable std::mutex mutex_;
  std::list<std::shared_ptr<const Entry>> entries_;  // the latest first
};

}  // namespace qc::semidefinite
