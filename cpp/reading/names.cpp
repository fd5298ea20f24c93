#include "reading/names.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <functional>
#include <limits>
#include <new>
#include <utility>

namespace qc {
namespace {

// From 1 to 8 bytes as a word. A copy of a fixed length takes one instruction.
std::uint64_t first_bytes(std::string_view text, std::size_t count) {
  static_assert(std::endian::native == std::endian::little);
  std::uint64_t word = 0;
  if (text.size() >= 8) {
    std::memcpy(&word, text.data(), 8);
  } else {
    std::memcpy(&word, text.data(), count);
  }
  return word & (~std::uint64_t{0} >> (64 - 8 * count));
}

}  // namespace

std::string_view NameTable::name(std::int32_t number) const {
  return {packed_.data() + starts_[number], starts_[number + 1] - starts_[number] - 1};
}

void NameTable::grow() {
  std::vector<Slot> larger(2 * slots_.size());
  const std::size_t mask = larger.size() - 1;
  for (const Slot slot : slots_) {
    if (slot.number < 0) continue;
    std::size_t at = slot.hash & mask;
    while (larger[at].number >= 0) at = (at + 1) & mask;
    larger[at] = slot;
  }
  slots_ = std::move(larger);
}

std::int32_t NameTable::find_or_add(std::string_view wanted, std::uint32_t hash) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t at = hash & mask;
  for (; slots_[at].number >= 0; at = (at + 1) & mask) {
    if (slots_[at].hash == hash && name(slots_[at].number) == wanted) return slots_[at].number;
  }
  if (size() == std::numeric_limits<std::int32_t>::max()) throw std::bad_alloc();
  slots_[at] = {hash, static_cast<std::int32_t>(size())};
  packed_.append(wanted).push_back('\0');
  starts_.push_back(packed_.size());
  return slots_[at].number;
}

void NameTable::number(std::span<const std::string_view> names, std::span<std::int32_t> numbers) {
  if (2 * (size() + kBatch) > slots_.size()) grow();
  const std::size_t mask = slots_.size() - 1;
  std::array<std::uint32_t, kBatch> hashes;
  for (std::size_t i = 0; i < names.size(); ++i) {
    hashes[i] = static_cast<std::uint32_t>(std::hash<std::string_view>()(names[i]));
    __builtin_prefetch(&slots_[hashes[i] & mask]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::size_t at = hashes[i] & mask;
    while (slots_[at].number >= 0 && slots_[at].hash != hashes[i]) at = (at + 1) & mask;
    numbers[i] = slots_[at].number;  // the likely answer
    if (numbers[i] >= 0) __builtin_prefetch(&starts_[numbers[i]]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (numbers[i] >= 0) __builtin_prefetch(&packed_[starts_[numbers[i]]]);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (numbers[i] < 0 || name(numbers[i]) != names[i]) {
      numbers[i] = find_or_add(names[i], hashes[i]);
    }
  }
}

std::vector<std::int64_t> folded_hashes(std::string_view packed) {
  constexpr std::uint64_t kLowerCase = 0x2020202020202020, kGoldenRatio = 0x9e3779b97f4a7c15;
  std::vector<std::int64_t> hashes;
  hashes.reserve(std::ranges::count(packed, '\0'));
  for (std::size_t at = 0, nul; (nul = packed.find('\0', at)) != packed.npos; at = nul + 1) {
    std::size_t end = nul;
    while (at < end && packed[at] == ' ') ++at;
    while (at < end && packed[end - 1] == ' ') --end;
    std::uint64_t hash = 0;
    for (; at < end; at += 8) {
      const std::uint64_t word = first_bytes(packed.substr(at), std::min<std::size_t>(8, end - at));
      hash = (std::rotl(hash, 29) ^ (word | kLowerCase)) * kGoldenRatio;
    }
    hashes.push_back(static_cast<std::int64_t>(hash));
  }
  return hashes;
}

}  // namespace qc
