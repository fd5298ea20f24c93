// Branch and bound on the rows of a block. Compiled for each instruction set.
#include "blocks/cells.hpp"
#include "blocks/rules.hpp"

namespace blocks {

// A root is the free row of least degree. Columns are never branched on: a node only keeps those
// that may still serve, and once the rows are all chosen, the best columns follow.
class Kernel final : public Searcher {
 public:
  explicit Kernel(const Csr& graph)
      : graph_(graph), cells_(graph), tally_(graph.size()), overlaps_(graph), completion_(graph) {}

  void search(Branching& task, Call& call) override {
    call_ = &call, limits_.reset();
    sweep(*this, task, call);
  }

  // If all the rows are required, root 0 stands for them.
  bool may_hold(Vertex root, Call& call) {
    call.meter.add(5);
    if (free_height() == 0) return root == 0;
    return root < terms().layout.free_rows && root + 1 >= free_height() &&
           graph_.degree(root) >= limits().least_degree;
  }

  void search_branch(const Branch& branch, std::vector<Branch>&, Call& call) {
    if (!may_hold(branch.root, call) || !extract(branch)) return;
    Branch path = branch;
    depth_first(*this, path, call);
  }

  bool settle(int depth) {
    Node& node = nodes_[depth];
    if (std::ssize(node.members) == terms().height) return !complete(node);
    return std::ssize(node.candidates) > node.fresh_above || rules_.reduce(node, limits(), *call_);
  }

  Vertex take(int depth) {
    if (std::ssize(nodes_) == depth + 1) nodes_.emplace_back(), matrices_.emplace_back();
    Node &node = nodes_[depth], &child = nodes_[depth + 1];
    pack_if_worth_it(depth);
    const int row = node.candidates.back();
    child.matrix = node.matrix, child.fresh_above = graph_.size();
    child.members = node.members, child.members.push_back(row);
    child.candidates.assign(node.candidates.begin(), node.candidates.end() - 1);
    child.columns.resize(node.columns.size());
    Column* next = child.columns.data();
    cells_.each_column(node, row, call_->meter, [&](const Column& column, bool is_linked) {
      *next++ = {column.id, column.missed + !is_linked, 0};
    });
    return node.vertex(row);
  }

  // A block that holds a dominated row, and not the dropped one, is no worse for swapping the two.
  // That block was in the branch that took the dropped row.
  bool drop(int depth, Vertex, std::vector<Vertex>& dropped) {
    Node& node = nodes_[depth];
    const int row = node.candidates.back();
    node.candidates.pop_back();
    if (call_->techniques.twins) {
      cells_.remove_dominated(node, row, call_->meter,
                              [&](int other) { dropped.push_back(node.vertex(other)); });
    }
    return std::ssize(node.members) + std::ssize(node.candidates) >= terms().height;
  }

  void list(int, std::vector<Vertex>&) const {}

 private:
  const Terms& terms() const { return *call_->rung.block; }
  int free_height() const { return terms().height - terms().layout.required_rows; }

  // They change only with the budget, which each block that is found lowers.
  const Limits& limits() {
    if (!limits_ || limits_->budget != call_->rung.budget) limits_.emplace(call_->rung);
    return *limits_;
  }

  void pack_if_worth_it(int depth) {
    const Count limit = call_->techniques.matrix_limit;
    if (cells_.is_worth_packing(nodes_[depth], limit * limit))
      cells_.pack(nodes_[depth], matrices_[depth], call_->meter);
  }

  // Makes the first node of a branch. False if it has no block.
  bool extract(const Branch& branch) {
    const Layout& layout = terms().layout;
    const Limits& limits = this->limits();
    Meter& meter = call_->meter;
    Node& node = nodes_[0];
    node.matrix = nullptr, node.fresh_above = graph_.size();
    node.members.resize(layout.required_rows);
    std::iota(node.members.begin(), node.members.end(), layout.free_rows);
    if (free_height() == 0) return true;
    node.members.push_back(branch.root);
    node.members.insert(node.members.end(), branch.taken.begin(), branch.taken.end());
    const int members = std::ssize(node.members), need = limits.height - members;
    if (need <= 0 || limits.cap < 0) return need == 0;

    // A free column needs a link to all but `column_cap` of the rows.
    const Vertex end = first_below(graph_, layout.first_free_column(), graph_.size(),
                                   limits.height - limits.column_cap);
    cells_.ignore_from(branch.root + 1, end);
    const std::span<const Vertex> columns = cells_.columns_of(branch.root);
    if (std::ssize(columns) < limits.least_degree) return false;
    if (limits.shared > 0 &&
        !overlaps_.may_share(branch.root, free_height() - 1, limits.shared, tally_, meter))
      return false;
    if (!ego_.reduce(branch.root, columns, limits, layout, tally_, meter)) return false;
    node.candidates.assign(ego_.candidates().begin(), ego_.candidates().end());
    tally_.clear();
    tally_.add(branch.taken, graph_.size(), meter),
        tally_.add(branch.dropped, graph_.size(), meter);
    std::erase_if(node.candidates, [&](Vertex v) { return tally_[v] > 0; });
    if (std::ssize(node.candidates) < need) return false;

    list_columns(node, limits, end);
    if (std::ssize(node.columns) + limits.blanks < limits.width) return false;
    pack_if_worth_it(0);
    return true;
  }

  // The required columns, and those before `end` that may be within their cap.
  void list_columns(Node& node, const Limits& limits, Vertex end) {
    const Layout& layout = terms().layout;
    const int members = std::ssize(node.members), need = limits.height - members;
    tally_.count(graph_, node.members, end, call_->meter);
    node.columns.clear();
    for (Vertex v = layout.first_column(); v < layout.first_free_column(); ++v)
      node.columns.push_back({v, members - tally_[v], 0});
    const std::size_t near = tally_.linked().size();
    const std::span<const Vertex> listed = members == 1 ? ego_.columns() : tally_.linked();
    for (const Vertex v : listed) {
      if (v >= layout.first_free_column()) node.columns.push_back({v, members - tally_[v], 0});
    }
    // A column that no member is linked to misses them all, which the caps may rule out.
    if (members > limits.column_cap || (limits.cap == 0 && limits.has_one_width)) return;

    for (const Vertex row : node.candidates) tally_.add(graph_.neighbours(row), end, call_->meter);
    const auto is_over_cap = [&](const Column& column) {
      const int to_candidates = tally_[column.id] - (members - column.missed);
      return column.id >= layout.first_free_column() &&
             column.missed + need - to_candidates > limits.column_cap;
    };
    std::erase_if(node.columns, is_over_cap);
    for (const Vertex v : tally_.linked().subspan(near)) {
      if (v >= layout.first_free_column() && !is_over_cap({v, members, 0}))
        node.columns.push_back({v, members, 0});
    }
  }

  // Reports the best block of the node's members, if the rung wants it. False if it was stopped.
  bool complete(const Node& node) {
    std::vector<Vertex> rows;
    for (const int row : node.members) rows.push_back(node.vertex(row));
    Meter& meter = call_->meter;
    const auto& [layout, height, width, demand] = terms();
    std::optional<Block> block = demand ? completion_.best(rows, layout, *demand, true, meter)
                                        : completion_.densest(rows, layout, width, meter);
    if (!block) return !meter.stopped();
    const Count missing = demand ? 0 : block->missing;  // any block that meets a demand will do
    rows.insert(rows.end(), block->columns.begin(), block->columns.end());
    if (missing <= call_->rung.budget) call_->found(std::move(rows), missing);
    return true;
  }

  const Csr graph_;
  Call* call_ = nullptr;
  std::optional<Limits> limits_;
  Cells cells_;
  Rules rules_{cells_};
  Tally tally_;
  Overlaps overlaps_;
  Ego ego_{graph_};
  Completion completion_;
  std::deque<Node> nodes_{1};
  std::deque<Matrix> matrices_{1};  // a node's own, if it has one, which its descendants may share
};

inline std::unique_ptr<Searcher> make_kernel(const Csr& graph) {
  return std::make_unique<Kernel>(graph);
}

}  // namespace blocks
