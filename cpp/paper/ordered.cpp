#include "paper/ordered.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

namespace qc::paper {
namespace {

Count pairs(Count size) { return size * (size - 1) / 2; }

// A root's inner neighbours as a matrix. In a degeneracy order they are so few that it has at most
// twice as many entries as the graph has edges.
class Neighbourhood {
 public:
  explicit Neighbourhood(const OrderedGraph& graph) : graph_(graph), place_(graph.size()) {}

  void load(Vertex root) {
    root_ = root;
    near_ = graph_.inner_neighbours(root);
    const std::size_t count = near_.size();
    linked_.assign(count * count, 0);
    degrees_.assign(count, 0);
    found_.resize(count + 1);
    size_ = static_cast<int>(count) + 1;
    edges_ = static_cast<Count>(count);
    for (std::size_t v = 0; v < count; ++v) {
      std::size_t links = 0;  // gathered without a branch, which would often guess wrong
      for (const Vertex u : graph_.inner_neighbours(near_[v])) {
        found_[links] = place_[u] - 1;
        links += place_[u] > 0;
      }
      for (const Vertex u : std::span(found_).first(links)) {
        linked_[v * count + u] = linked_[u * count + v] = 1;
        ++degrees_[u];
      }
      degrees_[v] = static_cast<Vertex>(links);
      edges_ += static_cast<Count>(links);
      place_[near_[v]] = static_cast<Vertex>(v) + 1;
    }
    for (const Vertex v : near_) place_[v] = 0;
  }

  int size() const { return size_; }
  Count edges() const { return edges_; }

  // The root is adjacent to all the others, so it is never the one to remove.
  void remove_least_degree() {
    const std::size_t count = near_.size();
    Vertex least = kGone;
    for (const Vertex degree : degrees_) least = std::min(least, degree);
    const std::size_t v = std::ranges::find(degrees_, least) - degrees_.begin();
    const std::uint8_t* const row = &linked_[v * count];
    Vertex* const degrees = degrees_.data();
    for (std::size_t u = 0; u < count; ++u) degrees[u] -= row[u];
    degrees[v] = kGone;
    edges_ -= least + 1;
    --size_;
  }

  std::vector<Vertex> members() const {
    std::vector<Vertex> left{root_};
    for (std::size_t v = 0; v < near_.size(); ++v) {
      if (degrees_[v] < kGone / 2) left.push_back(near_[v]);
    }
    return left;
  }

 private:
  static constexpr Vertex kGone = std::numeric_limits<Vertex>::max();

  OrderedGraph graph_;
  Vertex root_ = 0;
  std::span<const Vertex> near_;
  std::vector<Vertex> place_;  // from 1, and zero between calls
  std::vector<Vertex> degrees_, found_;
  std::vector<std::uint8_t> linked_;
  int size_ = 0;
  Count edges_ = 0;
};

}  // namespace

std::vector<Count> colour_counts(const OrderedGraph& graph) {
  std::vector<Count> counts;
  std::vector<Vertex> colours(graph.size()), taken_near;
  for (Vertex v = 0; v < graph.size(); ++v) {
    for (const Vertex u : graph.inner_neighbours(v)) taken_near[colours[u]] = v;
    Vertex& colour = colours[v];
    while (colour < std::ssize(counts) && taken_near[colour] == v) ++colour;
    if (colour == std::ssize(counts)) {
      counts.push_back(0);
      taken_near.push_back(-1);
    }
    ++counts[colour];
  }
  return counts;
}

std::vector<Vertex> degen_neighbourhoods(const OrderedGraph& graph, std::span<const Count> allowed,
                                         int to_beat, const StopFlag& stop) {
  std::vector<Vertex> best;
  Neighbourhood left(graph);
  for (Vertex root = 0; root < graph.size() && !stop.raised(); ++root) {
    if (graph.inner_degrees[root] < to_beat) continue;
    // A larger set never needs fewer edges, so peeling ends when too few are left for the next.
    const Count needed = pairs(to_beat + 1) - allowed[to_beat + 1];
    for (left.load(root); left.size() > to_beat && left.edges() >= needed;
         left.remove_least_degree()) {
      if (pairs(left.size()) - left.edges() > allowed[left.size()]) continue;
      best = left.members();
      to_beat = left.size();
      break;
    }
  }
  return best;
}

}  // namespace qc::paper
