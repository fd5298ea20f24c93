// Orders, twins, subgraphs, counts and the recount of a result.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <optional>
#include <stdexcept>
#include <tuple>

#include "bindings/arrays.hpp"
#include "counting/refutation.hpp"
#include "graph/degree_bound.hpp"
#include "graph/ranking.hpp"
#include "graph/recount.hpp"
#include "graph/subgraphs.hpp"
#include "graph/subsets.hpp"
#include "graph/twins.hpp"

namespace qc {
namespace {

using namespace nb::literals;
using OffsetArray = ArrayIn<Count>;
using VertexArray = ArrayIn<Vertex>;
using WeightArray = std::optional<ArrayIn<std::int32_t>>;

std::span<const std::int32_t> weights_of(const WeightArray& weights) {
  return weights ? span_of(*weights) : std::span<const std::int32_t>{};
}

template <class T>
std::optional<ArrayOut<T>> to_array_if(bool is_wanted, std::vector<T> values) {
  return is_wanted ? std::optional(to_array(std::move(values))) : std::nullopt;
}

// Calls `work` on the graph, without the GIL.
template <class Work>
auto on(const OffsetArray& offsets, const VertexArray& targets, Work work) {
  const nb::gil_scoped_release released;
  return work(Csr{span_of(offsets), span_of(targets)});
}

}  // namespace

void bind_graph(nb::module_& module) {
  module.def(
      "rank",
      [](OffsetArray offsets, VertexArray targets, Vertex min_degree, const StopFlag& stop) {
        Ranking ranking =
            on(offsets, targets, [&](const Csr& graph) { return rank(graph, min_degree, stop); });
        return std::tuple(
            to_array(std::move(ranking.offsets)), to_array(std::move(ranking.targets)),
            to_array(std::move(ranking.inner_degrees)), to_array(std::move(ranking.original)));
      },
      "offsets"_a, "targets"_a, "min_degree"_a, "stop"_a);
  module.def(
      "raised_by_degrees",
      [](OffsetArray offsets, std::vector<Count> lower_bounds) {
        if (lower_bounds.size() > offsets.size())
          throw std::out_of_range("more sizes than vertices");
        raise_by_degrees(span_of(offsets), lower_bounds);
        return lower_bounds;
      },
      "offsets"_a, "lower_bounds"_a, WithoutGil());
  module.def(
      "densest_subsets",
      [](OffsetArray offsets, VertexArray targets) {
        std::vector<std::tuple<std::uint32_t, int>> densest;
        for (const auto& each : on(offsets, targets, densest_subsets))
          densest.emplace_back(each.members, each.edges);
        return densest;
      },
      "offsets"_a, "targets"_a);
  module.def(
      "first_twins",
      [](OffsetArray offsets, VertexArray targets, VertexArray vertices, const StopFlag& stop) {
        return to_array(on(offsets, targets, [&](const Csr& graph) {
          return first_twins(graph, span_of(vertices), stop);
        }));
      },
      "offsets"_a, "targets"_a, "vertices"_a, "stop"_a);
  module.def(
      "largest_component",
      [](OffsetArray offsets, VertexArray targets, const StopFlag& stop) {
        return on(offsets, targets,
                  [&](const Csr& graph) { return largest_component(graph, stop); });
      },
      "offsets"_a, "targets"_a, "stop"_a);
  module.def(
      "ball",
      [](OffsetArray offsets, VertexArray targets, Vertex centre, Vertex hops,
         const StopFlag& stop) {
        return to_array(on(offsets, targets, [&](const Csr& graph) {
          std::vector<bool> seen(graph.size());
          return ball(graph, centre, hops, seen, stop);
        }));
      },
      "offsets"_a, "targets"_a, "centre"_a, "hops"_a, "stop"_a);
  module.def(
      "split_off",
      [](OffsetArray offsets, VertexArray targets, VertexArray inner_degrees,
         const std::vector<Vertex>& group, int most_outward, int size, Count budget,
         std::vector<Count> lower_bounds, Count effort, const StopFlag& stop) {
        const Rung rung{size, budget, 0, std::move(lower_bounds), {}};
        auto split = on(offsets, targets, [&](const Csr& graph) {
          return counting::split_off({graph, span_of(inner_degrees)}, group, most_outward, rung,
                                     effort, stop);
        });
        return std::tuple(std::move(split.region), std::move(split.wanted), split.effort);
      },
      "offsets"_a, "targets"_a, "inner_degrees"_a, "group"_a, "most_outward"_a, "size"_a,
      "budget"_a, "lower_bounds"_a, "effort"_a, "stop"_a);
  module.def(
      "induced",
      [](OffsetArray offsets, VertexArray targets, WeightArray weights, ArrayIn<Count> vertices) {
        Subgraph part = on(offsets, targets, [&](const Csr& graph) {
          return induced(graph, weights_of(weights), span_of(vertices));
        });
        return std::tuple(to_array(std::move(part.offsets)), to_array(std::move(part.targets)),
                          to_array(std::move(part.weights)));
      },
      "offsets"_a, "targets"_a, "weights"_a.none(), "vertices"_a);
  module.def(
      "sorted_set",
      [](std::vector<Count> vertices, Count vertex_count) {
        const bool is_set = sort_as_set(vertices, vertex_count);
        return to_array_if(is_set, std::move(vertices));
      },
      "vertices"_a, "vertex_count"_a);
  module.def(
      "inner_links",
      [](OffsetArray offsets, VertexArray targets, WeightArray weights, ArrayIn<Count> members) {
        InnerLinks links = on(offsets, targets, [&](const Csr& graph) {
          return inner_links({graph, weights_of(weights), span_of(members)});
        });
        return std::tuple(to_array(std::move(links.degrees)),
                          to_array(std::move(links.graph_degrees)),
                          to_array_if(links.is_matrix, std::move(links.bits)),
                          to_array_if(!links.is_matrix, std::move(links.pairs)),
                          to_array_if(weights.has_value(), std::move(links.weights)), links.edges,
                          links.is_connected);
      },
      "offsets"_a, "targets"_a, "weights"_a.none(), "members"_a);
  module.def(
      "outer_links",
      [](OffsetArray offsets, VertexArray targets, WeightArray weights, ArrayIn<Count> members,
         std::size_t most_outsiders, Count most_links) {
        OuterLinks links = on(offsets, targets, [&](const Csr& graph) {
          return outer_links({graph, weights_of(weights), span_of(members)}, most_outsiders,
                             most_links);
        });
        return std::tuple(std::move(links.outsiders), to_array(std::move(links.pairs)),
                          to_array_if(weights.has_value(), std::move(links.weights)));
      },
      "offsets"_a, "targets"_a, "weights"_a.none(), "members"_a, "most_outsiders"_a,
      "most_links"_a);
}

}  // namespace qc
