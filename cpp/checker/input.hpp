// The certificate as a stream of whole numbers. None is read without the range that it must lie in.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <utility>

namespace checker {

using Number = std::int64_t;

// The certificate does not prove what it claims.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* fault) {
  if (!holds) throw Refusal(fault);
}

class Input {
 public:
  // `more` gives the next bytes, and none at the end. `poll` may throw to end a long check.
  Input(std::function<std::string()> more, std::function<void()> poll)
      : more_(std::move(more)), poll_(std::move(poll)) {}

  // Seven bits a byte, the lowest first. Nine bytes hold 63 bits, so nothing is shifted out.
  Number number(Number least, Number most, const char* name) {
    Number value = 0;
    for (int shift = 0; shift < 63; shift += 7) {
      require(!at_end(), "the file ends too soon");
      const int byte = static_cast<unsigned char>(bytes_[next_++]);
      value |= Number{byte & 127} << shift;
      if (byte >= 128) continue;
      if (least <= value && value <= most) return value;
      break;
    }
    throw Refusal(std::string(name) + " is out of range");
  }

  // 0, −1, 1, −2, 2, … are written as 0, 1, 2, 3, 4, ….
  Number signed_number(Number most, const char* name) {
    const Number folded = number(0, 2 * most, name);
    return (folded >> 1) ^ -(folded & 1);
  }

  bool at_end() {
    if (next_ == bytes_.size()) bytes_ = more_(), next_ = 0;
    return bytes_.empty();
  }

  // Counts steps of work, so that Ctrl-C is heard even where nothing is read.
  void spend(Number steps) {
    if ((steps_ += steps) > kStepsPerPoll) poll_(), steps_ = 0;
  }

 private:
  static constexpr Number kStepsPerPoll = 1 << 25;  // some tens of milliseconds

  std::function<std::string()> more_;
  std::function<void()> poll_;
  std::string bytes_;
  std::size_t next_ = 0;
  Number steps_ = 0;
};

}  // namespace checker
