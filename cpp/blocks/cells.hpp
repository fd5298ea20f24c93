// Which rows of a subproblem are linked to which columns. Compiled for each instruction set.

namespace blocks {
using namespace qc::blocks;

// A column that a node has left.
struct Column {
  int id;
  int missed;  // members
  int cost;    // the least that it misses of a whole block's rows
};

// Rows and columns with numbers of their own, and their edges as bits, both ways round.
struct Matrix {
  std::vector<Vertex> rows;             // the graph's vertex for each
  int row_words = 0, column_words = 0;  // that a set of rows takes, and a set of columns
  std::vector<Word> by_row, by_column;

  const Word* row(int id) const { return &by_row[std::size_t(id) * column_words]; }
  const Word* column(int id) const { return &by_column[std::size_t(id) * row_words]; }
};

inline int count_common(const Word* first, const Word* second, int words) {
  int count = 0;
  for (int i = 0; i < words; ++i) count += std::popcount(first[i] & second[i]);
  return count;
}

// The blocks that hold the members, some of the candidates, and some of the columns or blanks.
struct Node {
  const Matrix* matrix = nullptr;  // with none, its numbers are the graph's, and it reads the lists
  std::vector<int> members, candidates;  // the required members first; the next to be taken last
  std::vector<Column> columns;           // the required ones first
  Count fresh_above = 0;  // with more candidates than this, the rules would find little new

  Vertex vertex(int row) const { return matrix ? matrix->rows[row] : row; }
};

// Answers a node's questions from its matrix, or from the adjacency lists.
//
// A free column's *level* is how many members it misses. `sort_columns` notes the levels, and the
// counts of a row's links are about the columns that it was last given.
class Cells {
 public:
  explicit Cells(const Csr& graph)
      : graph_(graph), links_(graph.size()), levels_(graph.size(), kGone) {}

  // No node will have a free row, or a column, from these on, so lists are read only as far.
  void ignore_from(Vertex row, Vertex column) { row_end_ = row, end_ = column; }
  std::span<const Vertex> columns_of(Vertex row) const {
    const std::span<const Vertex> all = graph_.neighbours(row);
    return {all.begin(), std::ranges::lower_bound(all, end_)};
  }

  // Calls visit(column, links to the candidates) for each column.
  template <class Visit>
  void count_candidates(Node& node, Meter& meter, Visit visit) {
    if (!node.matrix) {
      links_.count(graph_, node.candidates, end_, meter);
      for (Column& column : node.columns) visit(column, links_[column.id]);
      return meter.add(2 * std::ssize(node.columns));
    }
    const int words = node.matrix->row_words;
    bits_.assign(words, 0);
    for (const int row : node.candidates) insert(bits_.data(), row);
    if (const Word only = bits_[0]; words == 1) {
      const Word* const columns = node.matrix->by_column.data();
      for (Column& column : node.columns) visit(column, std::popcount(columns[column.id] & only));
    } else {
      for (Column& column : node.columns)
        visit(column, count_common(node.matrix->column(column.id), bits_.data(), words));
    }
    meter.add(std::ssize(node.columns) * (4 + words) / 3);
  }

  // Also counts the free columns of each level.
  void sort_columns(const Node& node, int required, int levels, std::vector<int>& by_level) {
    matrix_ = node.matrix;
    const auto slot = [&](int i) {
      return i < required ? kRequired : kFree + node.columns[i].missed;
    };
    if (matrix_) {
      const int words = matrix_->column_words;
      sets_.assign(std::size_t(kFree + levels) * words, 0);
      for (int i = 0; i < std::ssize(node.columns); ++i)
        insert(&sets_[std::size_t(slot(i)) * words], node.columns[i].id);
      for (int set = kRequired; set < kFree + levels; ++set) {
        for (int i = 0; i < words; ++i) sets_[i] |= sets_[std::size_t(set) * words + i];
      }
      for (int level = 0; level < levels; ++level) {
        const Word* const set = &sets_[std::size_t(kFree + level) * words];
        by_level[level] = count_common(set, set, words);
      }
      return;
    }
    for (const Vertex v : std::exchange(sorted_, {})) levels_[v] = kGone;
    for (int i = 0; i < std::ssize(node.columns); ++i)
      sorted_.push_back(node.columns[i].id), levels_[sorted_.back()] = slot(i);
    for (const Column& column : std::span(node.columns).subspan(required))
      ++by_level[column.missed];
    counts_.resize(kFree + levels);
  }

  // Chooses the row that the next three are about.
  void look_at(int row, Meter& meter) {
    if (matrix_) {
      row_ = matrix_->row(row);
      return meter.add(10 + matrix_->column_words);
    }
    std::ranges::fill(counts_, 0);
    const std::span<const Vertex> columns = columns_of(row);
    for (const Vertex v : columns) ++counts_[levels_[v]];
    counts_[kAll] = std::ssize(columns) - counts_[kGone];
    meter.add(10 + std::ssize(columns));
  }
  int links() const { return links_in(kAll); }
  int required_links() const { return links_in(kRequired); }
  int links_at(int level) const { return links_in(kFree + level); }

  // Calls visit(column, whether the row is linked to it) for each column.
  template <class Visit>
  void each_column(const Node& node, int row, Meter& meter, Visit visit) {
    meter.add(std::ssize(node.columns));
    if (node.matrix) {
      const Word* const bits = node.matrix->row(row);
      for (const Column& column : node.columns) visit(column, has(bits, column.id));
      return;
    }
    links_.count(graph_, {&row, 1}, end_, meter);
    for (const Column& column : node.columns) visit(column, links_[column.id] > 0);
  }

  // Removes the candidates that are linked to no column that `row` is not, and calls visit on each.
  template <class Visit>
  void remove_dominated(Node& node, int row, Meter& meter, Visit visit) {
    const int words = node.matrix ? node.matrix->column_words : 0;
    std::vector<Vertex> lacked;
    bits_.assign(words, 0);
    each_column(node, row, meter, [&](const Column& column, bool is_linked) {
      if (node.matrix)
        bits_[column.id >> 6] |= Word{!is_linked} << (column.id & 63);
      else if (!is_linked)
        lacked.push_back(column.id);
    });
    if (!node.matrix) links_.clear(), links_.add(lacked, graph_.size(), meter);
    std::erase_if(node.candidates, [&](int other) {
      const auto is_lacked = [&](Vertex v) { return links_[v] > 0; };
      if (!node.matrix && std::ranges::any_of(graph_.neighbours(other), is_lacked)) return false;
      for (int i = 0; i < words; ++i) {
        if (node.matrix->row(other)[i] & bits_[i]) return false;
      }
      return visit(other), true;
    });
    meter.add(2 * std::ssize(node.candidates));
  }

  // Whether the node's rows would be read much sooner from a matrix of their own.
  bool is_worth_packing(const Node& node, Count most_cells) const {
    const Count rows = std::ssize(node.members) + std::ssize(node.candidates);
    const Count words = words_for(std::ssize(node.columns));
    if (node.matrix) {
      return 2 * (words + words_for(rows)) < node.matrix->column_words + node.matrix->row_words;
    }
    Count entries = 0;
    for (const int row : node.candidates) entries += std::ssize(columns_of(row));
    return rows * words <= 2 * entries && rows * words * 64 <= most_cells;
  }

  // Renumbers the node, and moves it to `home`, which may be the matrix that it has now.
  void pack(Node& node, Matrix& home, Meter& meter) {
    Matrix& packed = spare_;
    const int rows = std::ssize(node.members) + std::ssize(node.candidates);
    const int columns = std::ssize(node.columns);
    packed.rows.clear();
    packed.row_words = words_for(rows + 1), packed.column_words = words_for(columns + 1);
    packed.by_row.assign(std::size_t(rows + 1) * packed.column_words, 0);
    packed.by_column.assign(std::size_t(columns + 1) * packed.row_words, 0);
    meter.add(8 * rows + std::ssize(packed.by_row));
    places_.resize(graph_.size(), kNowhere);
    for (const std::vector<int>* const list : {&node.members, &node.candidates})
      old_rows_.insert(old_rows_.end(), list->begin(), list->end());
    if (node.matrix) {
      copy_bits(node, meter);
    } else {
      copy_lists(node, meter);
    }
    for (const int row : old_rows_) packed.rows.push_back(node.vertex(row));
    old_rows_.clear();
    std::iota(node.members.begin(), node.members.end(), 0);
    std::iota(node.candidates.begin(), node.candidates.end(), std::ssize(node.members));
    for (int i = 0; i < columns; ++i) node.columns[i].id = i;
    std::swap(home, packed);
    node.matrix = &home;
  }

 private:
  // Sets of columns. The count of those that are gone is only needed until that of all is known.
  static constexpr int kAll = 0, kGone = 0, kRequired = 1, kFree = 2;
  static constexpr int kNowhere = std::numeric_limits<int>::max();

  void link(int row, int column) {
    insert(&spare_.by_row[std::size_t(row) * spare_.column_words], column);
    insert(&spare_.by_column[std::size_t(column) * spare_.row_words], row);
  }

  void copy_bits(const Node& node, Meter& meter) {
    const int words = node.matrix->column_words, columns = std::ssize(node.columns);
    bits_.assign(words, 0);
    for (int i = 0; i < columns; ++i)
      places_[node.columns[i].id] = i, insert(bits_.data(), node.columns[i].id);
    for (int row = 0; row < std::ssize(old_rows_); ++row) {
      for (int i = 0; i < words; ++i) {
        for (Word rest = node.matrix->row(old_rows_[row])[i] & bits_[i]; rest; rest &= rest - 1)
          link(row, places_[64 * i + std::countr_zero(rest)]);
      }
    }
    for (const Column& column : node.columns) places_[column.id] = kNowhere;
    meter.add(std::ssize(old_rows_) * (words + columns / 4));
  }

  // Reads the lists of the rows or of the columns, whichever are likely to be shorter. Links to
  // other vertices go to one spare place, which is quicker than a branch.
  void copy_lists(const Node& node, Meter& meter) {
    const int rows = std::ssize(old_rows_), columns = std::ssize(node.columns);
    for (int i = 0; i < rows; ++i) places_[old_rows_[i]] = i;
    for (int i = 0; i < columns; ++i) places_[node.columns[i].id] = i;
    Count by_rows = 0, by_columns = 0;
    for (const int row : old_rows_) by_rows += std::ssize(columns_of(row));
    for (const Column& column : node.columns)
      by_columns += 4 + std::min(graph_.degree(column.id) / 2, row_end_);

    for (int i = 0; i < rows; ++i) {
      if (by_columns < by_rows && old_rows_[i] < row_end_) continue;
      const std::span<const Vertex> list = columns_of(old_rows_[i]);
      for (const Vertex v : list) link(i, std::min(places_[v], columns));
      meter.add(std::ssize(list));
    }
    for (int i = 0; by_columns < by_rows && i < columns; ++i) {
      const std::span<const Vertex> list = graph_.neighbours(node.columns[i].id);
      std::size_t read = 0;
      for (; read < list.size() && list[read] < row_end_; ++read)
        link(std::min(places_[list[read]], rows), i);
      meter.add(4 + read);
    }
    for (const int row : old_rows_) places_[row] = kNowhere;
    for (const Column& column : node.columns) places_[column.id] = kNowhere;
  }

  int links_in(int set) const {
    if (!matrix_) return counts_[set];
    const int words = matrix_->column_words;
    return count_common(row_, &sets_[std::size_t(set) * words], words);
  }

  const Csr graph_;
  Vertex row_end_ = 0, end_ = 0;
  const Matrix* matrix_ = nullptr;
  const Word* row_ = nullptr;
  std::vector<Word> bits_, sets_;
  Matrix spare_;
  Tally links_;
  std::vector<int> levels_, counts_, places_, old_rows_;
  std::vector<Vertex> sorted_;
};

}  // namespace blocks
