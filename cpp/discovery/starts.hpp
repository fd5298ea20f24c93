// Where to begin a climb: at two vertices that share more neighbours than chance gives.
#pragma once

#include <compare>
#include <vector>

#include "discovery/network.hpp"

namespace qc::discovery {

struct Start {
  double evidence;       // roughly −ln of the chance of so many shared neighbours
  Vertex first, second;  // first < second

  bool operator==(const Start&) const = default;
};

// Sorts starts, the most promising first, and keeps one for each pair.
void rank_starts(std::vector<Start>& starts);

class PartnerFinder {
 public:
  explicit PartnerFinder(const Network& network) : network_(network), shared_(network.size()) {}

  // Appends the starts of `v` with its `most` best partners. `eligible` lists, for each vertex of
  // the network, those of its neighbours that may be partners.
  void find(Vertex v, const Csr& eligible, std::size_t most, std::vector<Start>& starts);

 private:
  std::span<const Vertex> neighbours_to_read(Vertex v);

  const Network& network_;
  std::vector<Vertex> shared_;  // for each vertex, the neighbours that it shares with `v`
  std::vector<Vertex> reached_, cheapest_, degrees_;
  std::vector<Start> candidates_;
};

}  // namespace qc::discovery
