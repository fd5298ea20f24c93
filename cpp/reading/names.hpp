// Gives each distinct name a number, in order of first appearance.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace qc {

class NameTable {
 public:
  static constexpr std::size_t kBatch = 64;

  // Numbers up to kBatch names at once, so that their cache misses overlap.
  void number(std::span<const std::string_view> names, std::span<std::int32_t> numbers);

  std::size_t size() const { return starts_.size() - 1; }
  const std::string& packed() const { return packed_; }  // each name, and a NUL after it

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::int32_t number = -1;
  };

  std::string_view name(std::int32_t number) const;
  std::int32_t find_or_add(std::string_view name, std::uint32_t hash);
  void grow();

  std::vector<Slot> slots_ = std::vector<Slot>(4 * kBatch);  // a power of two, at most half full
  std::vector<std::size_t> starts_{0};
  std::string packed_;
};

// A hash of each name in `packed`, which is the same whatever the spaces around it and the case of
// its ASCII letters. Each name has a NUL after it.
std::vector<std::int64_t> folded_hashes(std::string_view packed);

}  // namespace qc
