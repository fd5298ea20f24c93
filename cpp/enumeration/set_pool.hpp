// The first sets that were given, so that two searches never give the same one.
#pragma once

#include <string_view>
#include <unordered_set>
#include <vector>

#include "graph/csr.hpp"

namespace qc {

class SetPool {
 public:
  using Set = std::vector<Vertex>;  // sorted

  // It takes no more sets once they have `room` members in all.
  explicit SetPool(Count room) : room_(room) {}

  bool full() const { return room_ <= 0; }
  std::size_t size() const { return order_.size(); }
  const Set& operator[](std::size_t place) const { return *order_[place]; }

  // Whether the set is new to the pool, which keeps it unless it is full.
  bool admit(const Set& set) {
    if (full()) return !sets_.contains(set);
    const auto [kept, is_new] = sets_.insert(set);
    if (!is_new) return false;
    order_.push_back(&*kept);
    room_ -= std::ssize(set) + kOverhead;
    return true;
  }

 private:
  static constexpr Count kOverhead = 20;  // what holding a set takes beside its members

  struct Hash {
    std::size_t operator()(const Set& set) const {
      const auto* const bytes = reinterpret_cast<const char*>(set.data());
      return std::hash<std::string_view>()({bytes, set.size() * sizeof(Vertex)});
    }
  };

  Count room_;
  std::unordered_set<Set, Hash> sets_;
  std::vector<const Set*> order_;
};

}  // namespace qc
