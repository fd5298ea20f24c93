#include "reading/adjacency.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>

namespace qc {
namespace {

// How far ahead a scattering loop asks for the memory that it will write.
constexpr std::size_t kAhead = 16;

// Turns each vertex's count, held at offsets[v + 1], into the start of its list. Filling the lists
// through offsets[v + 1]++ then leaves the final offsets.
void counts_to_cursors(std::span<Count> offsets) {
  std::exclusive_scan(offsets.begin(), offsets.end(), offsets.begin(), Count{0});
}

Count count_by_larger_end(std::span<const Vertex> us, std::span<const Vertex> vs,
                          std::span<Count> offsets) {
  Count loops = 0;
  for (std::size_t i = 0; i < us.size(); ++i) {
    const auto larger = static_cast<std::size_t>(std::max(us[i], vs[i]));
    if (std::min(us[i], vs[i]) < 0 || larger + 1 >= offsets.size()) {
      throw std::out_of_range("an edge ends outside the graph");
    }
    offsets[larger + 1] += us[i] != vs[i];
    loops += us[i] == vs[i];
  }
  return loops;
}

// An entry holds the smaller end, and in its last bit whether that end came first.
void place_by_larger_end(std::span<const Vertex> us, std::span<const Vertex> vs, Count* cursors,
                         std::uint32_t* entries) {
  const auto larger = [&](std::size_t i) { return std::max(us[i], vs[i]); };
  for (std::size_t i = 0; i < us.size(); ++i) {
    if (i + 2 * kAhead < us.size()) {
      __builtin_prefetch(cursors + larger(i + 2 * kAhead), 1);
      __builtin_prefetch(entries + cursors[larger(i + kAhead)], 1);
    }
    if (us[i] == vs[i]) continue;
    const auto smaller = static_cast<std::uint32_t>(std::min(us[i], vs[i]));
    entries[cursors[larger(i)]++] = 2 * smaller + (us[i] < vs[i]);
  }
}

// Long lists are sorted a byte at a time: in linear time, so that a hub does not hold up a stop.
void sort_entries(std::span<std::uint32_t> list, std::vector<std::uint32_t>& spare) {
  if (std::ranges::is_sorted(list)) return;
  if (list.size() < 96) return std::sort(list.begin(), list.end());
  spare.resize(std::max(spare.size(), list.size()));
  std::span<std::uint32_t> from = list, to = std::span(spare).first(list.size());
  for (int shift = 0; shift < 32; shift += 8) {
    std::size_t starts[257] = {};
    for (const std::uint32_t entry : from) ++starts[(entry >> shift & 255) + 1];
    std::partial_sum(starts, starts + 256, starts);
    for (const std::uint32_t entry : from) to[starts[entry >> shift & 255]++] = entry;
    std::swap(from, to);  // four times, so the result ends in `list`
  }
}

}  // namespace

std::vector<std::int32_t> rank_codes(const EndBlocks& blocks, const StopFlag& stop) {
  std::int32_t least = 0, most = -1;
  for (const auto block : blocks) {
    for (const std::int32_t code : block) {
      least = std::min(least, code);
      most = std::max(most, code);
    }
  }
  const auto plain = static_cast<std::size_t>(std::int64_t{most} + 1);
  const auto bit = [&](std::int32_t code) {
    return code >= 0 ? static_cast<std::size_t>(code) : plain + static_cast<std::size_t>(~code);
  };
  std::vector<std::uint64_t> used((plain + static_cast<std::size_t>(-std::int64_t{least})) / 64 +
                                  1);
  for (const auto block : blocks) {
    if (stop.raised()) return {};
    for (const std::int32_t code : block)
      used[bit(code) / 64] |= std::uint64_t{1} << bit(code) % 64;
  }

  std::vector<std::int32_t> codes, used_before(used.size());
  for (std::size_t word = 0; word < used.size(); ++word) {
    used_before[word] = static_cast<std::int32_t>(codes.size());
    for (std::uint64_t rest = used[word]; rest != 0; rest &= rest - 1) {
      const std::size_t at = 64 * word + static_cast<std::size_t>(std::countr_zero(rest));
      codes.push_back(static_cast<std::int32_t>(at < plain ? at : ~(at - plain)));
    }
  }
  for (const auto block : blocks) {
    if (stop.raised()) return {};
    for (std::int32_t& code : block) {
      const std::size_t at = bit(code);
      const std::uint64_t below = (std::uint64_t{1} << at % 64) - 1;
      code = used_before[at / 64] + std::popcount(used[at / 64] & below);
    }
  }
  return codes;
}

Dropped list_lower_neighbours(const EndBlocks& firsts, const EndBlocks& seconds,
                              std::span<Count> offsets, std::span<Vertex> lower,
                              const StopFlag& stop) {
  Dropped dropped;
  auto* const entries = reinterpret_cast<std::uint32_t*>(lower.data());
  for (std::size_t b = 0; b < firsts.size() && !stop.raised(); ++b) {
    dropped.loops += count_by_larger_end(firsts[b], seconds[b], offsets);
  }
  counts_to_cursors(offsets);
  for (std::size_t b = 0; b < firsts.size() && !stop.raised(); ++b) {
    place_by_larger_end(firsts[b], seconds[b], offsets.data() + 1, entries);
  }

  std::vector<std::uint32_t> spare;
  Count start = 0, kept = 0;
  for (std::size_t v = 1; v < offsets.size() && !stop.raised(); ++v) {
    const std::span list(entries + start, entries + offsets[v]);
    sort_entries(list, spare);
    std::uint32_t last = ~std::uint32_t{0};  // no entry: the smaller end is below 2^31 - 1
    for (const std::uint32_t entry : list) {
      if (entry / 2 != last / 2) {
        lower[kept++] = static_cast<Vertex>(entry / 2);
      } else {
        ++(entry == last ? dropped.repeats : dropped.reversed);
      }
      last = entry;
    }
    start = offsets[v];
    offsets[v] = kept;
  }
  return dropped;
}

// Vertices are visited in rising order. Each writes its own smaller neighbours before any larger
// one appends itself, so every list comes out sorted.
void mirror(Csr lower, std::span<Count> offsets, std::span<Vertex> targets, const StopFlag& stop) {
  Count* const cursors = offsets.data() + 1;
  const auto edges = static_cast<std::size_t>(lower.offsets.back());
  for (Vertex v = 0; v < lower.size(); ++v) cursors[v] = lower.degree(v);
  for (std::size_t i = 0; i < edges; ++i) {
    if (i % 65536 == 0 && stop.raised()) return;
    ++cursors[lower.targets[i]];
  }
  counts_to_cursors(offsets);
  std::size_t i = 0;
  for (Vertex v = 0; v < lower.size() && !stop.raised(); ++v) {
    for (; i < static_cast<std::size_t>(lower.offsets[v + 1]); ++i) {
      if (i + 2 * kAhead < edges) {
        __builtin_prefetch(cursors + lower.targets[i + 2 * kAhead], 1);
        __builtin_prefetch(targets.data() + cursors[lower.targets[i + kAhead]], 1);
      }
      const Vertex u = lower.targets[i];
      targets[cursors[v]++] = u;
      targets[cursors[u]++] = v;
    }
  }
}

void raise_arcs(Csr graph, std::span<const Vertex> us, std::span<const Vertex> vs,
                std::span<const std::int32_t> given, std::span<std::int32_t> values) {
  if (us.size() != vs.size() || us.size() != given.size() ||
      values.size() != graph.targets.size()) {
    throw std::invalid_argument("every arc needs two ends and a value");
  }
  for (std::size_t i = 0; i < us.size(); ++i) {
    if (us[i] < 0 || us[i] >= graph.size()) throw std::out_of_range("an arc starts at no vertex");
    const auto targets = graph.neighbours(us[i]);
    const auto found = std::ranges::lower_bound(targets, vs[i]);
    if (found == targets.end() || *found != vs[i]) continue;
    std::int32_t& value = values[static_cast<std::size_t>(&*found - graph.targets.data())];
    value = std::max(value, given[i]);
  }
}

}  // namespace qc
