#include "reading/fields.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstdlib>

namespace qc {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr std::size_t kLongestNumber = 400;  // any double fits, written out in full

std::string_view trimmed(std::string_view field) {
  while (!field.empty()) {
    if (field.back() == ' ' || field.back() == '\t') {
      field.remove_suffix(1);
    } else if (field.ends_with(kNoBreakSpace)) {
      field.remove_suffix(kNoBreakSpace.size());
    } else {
      break;
    }
  }
  return field;
}

// Up to 15 digits and a power of ten are both exact as doubles, so one division rounds correctly
// (Clinger's fast path).
std::optional<double> parse_short_decimal(std::string_view field) {
  if (field.size() > 15) return std::nullopt;
  std::int64_t digits = 0, scale = 0;  // the scale is 0 until the point is seen
  for (const char c : field) {
    if (c >= '0' && c <= '9') {
      digits = 10 * digits + (c - '0');
      scale *= 10;
    } else if (c == '.' && scale == 0 && field.size() > 1) {
      scale = 1;
    } else {
      return std::nullopt;
    }
  }
  return static_cast<double>(digits) / static_cast<double>(std::max<std::int64_t>(scale, 1));
}

// The mark between thousands where the other one follows, as in 1,250.5 and 1.250,5, or else NUL.
char thousands_mark(std::string_view field) {
  const auto first = field.find_first_of(".,"), last = field.find_last_of(".,");
  if (first == last || field[first] == field[last] || (last - first) % 4 != 0) return '\0';
  for (auto at = first; at < last; ++at) {
    if ((field[at] == field[first]) != ((at - first) % 4 == 0)) return '\0';
  }
  return field[first];
}

}  // namespace

bool RowSplitter::is_padding(char c) const {
  return c == ' ' || (c == '\t' && dialect_.separator != '\t');
}

bool RowSplitter::ends_field(char c) const {
  return c == dialect_.separator || c == '\n' || (c == '\t' && dialect_.separator == ' ');
}

// The final '\n' stops this loop and every other.
std::size_t RowSplitter::skip_padding(std::size_t at) const {
  for (;;) {
    if (is_padding(text_[at])) {
      ++at;
    } else if (text_[at] == kNoBreakSpace[0] && text_[at + 1] == kNoBreakSpace[1]) {
      at += kNoBreakSpace.size();
    } else {
      return at;
    }
  }
}

RowSplitter::Quoting RowSplitter::take_quoted(std::size_t& at) {
  const char quote = dialect_.quote;
  bool doubled = false;
  std::size_t close = text_.find(quote, at + 1);
  while (close != text_.npos && text_[close + 1] == quote) {
    doubled = true;
    close = text_.find(quote, close + 2);
  }
  if (close == text_.npos) return Quoting::open;
  const std::size_t after = dialect_.separator == ' ' ? close + 1 : skip_padding(close + 1);
  if (!ends_field(text_[after])) return Quoting::literal;  // as in: "Weird" Al

  std::string_view field = text_.substr(at + 1, close - at - 1);
  lines_ += static_cast<std::size_t>(std::ranges::count(field, '\n'));
  if (doubled) {
    std::string& plain = unescaped_.emplace_back();
    for (std::size_t i = 0; i < field.size(); i += field[i] == quote ? 2 : 1) plain += field[i];
    field = plain;
  }
  fields_.push_back(field);
  at = after;
  return Quoting::closed;
}

void RowSplitter::take_plain(std::size_t& at) {
  const std::size_t start = at;
  std::size_t end = at;
  while (!ends_field(text_[end])) ++end;
  fields_.push_back(trimmed({text_.data() + start, end - start}));
  at = end;
}

std::optional<std::size_t> RowSplitter::split(std::size_t at) {
  const bool spaced = dialect_.separator == ' ';
  fields_.clear();
  lines_ = 1;
  for (;; ++at) {
    at = skip_padding(at);
    if (spaced && text_[at] == '\n') break;
    if (spaced && fields_.size() >= 2 && (text_[at] == '#' || text_[at] == '{')) {
      at = text_.find('\n', at);  // a remark, or the attributes that NetworkX writes
      break;
    }
    const Quoting quoting = text_[at] == dialect_.quote ? take_quoted(at) : Quoting::literal;
    if (quoting == Quoting::open) return std::nullopt;
    if (quoting == Quoting::literal) take_plain(at);
    if (text_[at] == '\n') break;
  }
  width_ = fields_.size();
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  return at + 1;
}

std::optional<double> parse_real(std::string_view field, bool decimal_comma) {
  if (field.starts_with('+')) field.remove_prefix(1);
  if (field.empty() || field.size() >= kLongestNumber) return std::nullopt;
  if (const auto exact = parse_short_decimal(field)) return exact;
  double value = 0;
#ifdef __cpp_lib_to_chars
  const auto [stop, error] = std::from_chars(field.data(), field.data() + field.size(), value);
  if (error == std::errc() && stop == field.data() + field.size()) return value;
#endif
  // What is left is rare: decimal commas, thousands, Fortran's 1D0, and values beyond a double.
  char copy[kLongestNumber];
  const char thousands = thousands_mark(field);
  char* const end = std::ranges::remove_copy(field, copy, thousands).out;
  *end = '\0';
  if (field.find_first_of("xX") != field.npos) return std::nullopt;  // strtod would take hex
  if (decimal_comma || thousands == '.') std::replace(copy, end, ',', '.');
  std::replace_if(copy, end, [](char c) { return c == 'D' || c == 'd'; }, 'e');
  char* parsed = nullptr;
  value = std::strtod(copy, &parsed);
  return parsed == end ? std::optional(value) : std::nullopt;
}

}  // namespace qc
