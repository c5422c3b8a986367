#include "io/decode/numbers.h"

#include <fast_float/fast_float.h>

#include <charconv>
#include <string>

#include "io/decode/text.h"

namespace alphasolid {
namespace {

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
}

std::string in_ascii(std::string_view cell) {
  std::string text(trimmed(readable(cell)));
  replace_all(text, "−", "-");
  replace_all(text, "–", "-");
  replace_all(text, "’", "'");
  for (char c = '+'; c <= '9'; ++c) {
    constexpr char32_t kToFullWidth = 0xfee0;
    std::string full_width;
    append_utf8(full_width, kToFullWidth + c);
    replace_all(text, full_width, {&c, 1});
  }
  return text;
}

void move_sign_to_front(std::string& text) {
  if (text.starts_with('(') && text.ends_with(')')) text = "-" + text.substr(1, text.size() - 2);
  text.erase(0, text.find_first_not_of("([{'"));
  text.erase(text.find_last_not_of(")]}'") + 1);
  if (text.ends_with('-')) text = "-" + text.substr(0, text.size() - 1);
}

/// Only where one to three digits are followed by groups of exactly three.
void remove_grouping(std::string& text, char decimal_mark) {
  const auto digits_from = [&](std::size_t at) {
    return std::min(text.find_first_not_of("0123456789", at), text.size()) - at;
  };
  const std::size_t first = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  std::size_t at = first + digits_from(first);
  if (at == first || at > first + 3 || at == text.size() || text[first] == '0') return;
  const char mark = text[at];
  if (mark == decimal_mark || std::string_view(".,' ").find(mark) == std::string::npos) return;
  for (; at < text.size() && text[at] == mark && digits_from(at + 1) == 3; at += 3)
    text.erase(at, 1);
}

/// Returns where the number ends, or null if none starts at `first`.
const char* scan_number(const char* first, const char* limit, char decimal_mark, double& value) {
  const auto [end, error] = fast_float::from_chars_advanced(
      first, limit, value,
      fast_float::parse_options(fast_float::chars_format::general, decimal_mark));
  return error == std::errc() && end[-1] != ',' ? end : nullptr;
}

}  // namespace

std::optional<double> parse_number(std::string_view word, char decimal_mark) {
  if (word.starts_with('+')) word.remove_prefix(1);
  const char* const limit = word.data() + word.size();
  double value = 0;
  if (word.empty() || scan_number(word.data(), limit, decimal_mark, value) != limit) return {};
  return value;
}

bool parse_plain_row(std::string_view line, char separator, char decimal_mark,
                     std::span<double> values) {
  const char* at = line.data();
  const char* const limit = at + line.size();
  const auto skip_blanks = [&] {
    while (at != limit && is_blank(*at) && (separator == ' ' || *at != separator)) ++at;
  };
  for (double& value : values) {
    if (&value != values.data()) {
      if (separator != ' ') skip_blanks();
      if (at == limit || !(separator == ' ' ? is_blank(*at) : *at == separator)) return false;
      ++at;
    }
    skip_blanks();
    at = scan_number(at, limit, decimal_mark, value);
    if (at == nullptr) return false;
  }
  skip_blanks();
  return at == limit;
}

std::optional<double> parse_typed_number(std::string_view cell, char decimal_mark) {
  constexpr std::size_t kLongestNumber = 100;
  if (cell.empty() || cell.size() > kLongestNumber) return {};
  std::string text = in_ascii(cell);
  move_sign_to_front(text);
  remove_grouping(text, decimal_mark);
  for (const char* exponent : {"D+", "d+"}) replace_all(text, exponent, "e+");
  for (const char* exponent : {"D-", "d-"}) replace_all(text, exponent, "e-");
  return parse_number(text, decimal_mark);
}

std::optional<std::uint64_t> parse_count(std::string_view word) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error != std::errc() || end != word.data() + word.size()) return {};
  return value;
}

}  // namespace alphasolid
