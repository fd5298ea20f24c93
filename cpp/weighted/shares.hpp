// How a set of the core can be shared out among the modules.
#pragma once

#include <optional>
#include <vector>

#include "weighted/list_node.hpp"

namespace qc::weighted {

// Gilmore and Lawler's bound lets each member have its heaviest edges, as if its whole module were
// there, and so mixes the best of all modules. But if a module gives k of r members, each has k − 1
// edges inside it and r − k outside. That bounds each module's share for every k, and the best sum
// over the modules is a knapsack problem. Both functions follow a `reduce` that may not take.

// Branches that cover the node's sets, each with many members from one module. Nothing if a set
// may be spread thinly over the modules. The node has one group, and has taken no candidate.
std::optional<std::vector<CoreBranch>> split_by_module(const Graph& graph, const ListNode& node,
                                                       Call& call);

// Drops the far candidates that fall short however many their module gives.
void narrow_far_by_module(const Graph& graph, ListNode& node, Meter& meter);

}  // namespace qc::weighted
