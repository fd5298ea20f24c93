// Maximal sets found by growing them, for while the walk finds none.
//
// Inside a large dense group, the walk meets a vast number of sets before the first that no vertex
// extends. Adding the best-linked outsider for as long as the budget allows ends at such a set: if
// that vertex does not fit, none does. Each vertex that no grown set holds is a root to grow from,
// which spreads the first sets over the graph. And each known set is varied: an outsider joins, the
// weakest members leave until the set qualifies, and it grows again. That is far cheaper, but its
// sets differ little, so while roots remain it gets only as much effort as they spend in vain.
#pragma once

#include <optional>
#include <vector>

#include "enumeration/inner_matrix.hpp"
#include "enumeration/set_pool.hpp"
#include "enumeration/walker.hpp"

namespace qc {

class Greedy {
 public:
  Greedy(const InnerMatrix& graph, const Goal& goal, const SetPool& known);

  // Whether it has nothing left to try, until more sets are known.
  bool idle() const;
  // Adds or drops one vertex, or starts afresh. Gives the set if that is maximal, and wanted.
  std::optional<SetPool::Set> step();

  Count effort = 0;  // as a walker's

 private:
  enum class Phase { kStarting, kShrinking, kGrowing };

  Vertex size() const { return static_cast<Vertex>(members_.size()); }
  bool qualifies() const { return missing_ <= goal_.budget(size()); }

  bool can_vary() const { return !joiners_.empty() || varied_ < known_.size(); }
  void start();
  void skip_covered();
  void shrink();
  bool grow();
  void list_joiners();
  void move_to(const SetPool::Set& set);
  void add(Vertex v);
  void drop(Vertex v);

  const InnerMatrix& graph_;
  const Goal& goal_;
  const SetPool& known_;

  Phase phase_ = Phase::kStarting;
  Vertex next_root_ = 0;
  struct Mark {
    Count effort;
    std::size_t known;
  };
  std::optional<Mark> root_began_;  // if the last start was from a root
  Count vary_until_ = 0;            // an effort
  std::size_t varied_ = 0;          // how many known sets have had their turn
  std::vector<Vertex> joiners_;     // the outsiders yet to be tried on the last of those

  std::vector<Vertex> members_;  // in the order that they joined
  Count missing_ = 0;
  std::vector<Vertex> links_;  // each vertex's neighbours in the set
  std::vector<Vertex> near_;   // every vertex that has one, and some that had
  std::vector<char> is_member_, is_near_, is_covered_;
};

}  // namespace qc
