#include "io/decode/text.h"

#include <fmt/compile.h>

#include <array>
#include <bit>

namespace alphasolid {
namespace {

constexpr char32_t kInvalid = 0xffffffff;

/// Removes one UTF-8 sequence from `text`.
char32_t take_code_point(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t ones = std::countl_one(lead), length = std::max<std::size_t>(ones, 1);
  if (ones == 1 || ones > 4 || length > text.size()) return kInvalid;
  char32_t code = lead & (0x7f >> ones);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xc0) != 0x80) return kInvalid;
    code = code << 6 | (next & 0x3f);
  }
  text.remove_prefix(length);
  constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code < kLeast[length] || code > 0x10ffff || surrogate ? kInvalid : code;
}

bool is_utf8(std::string_view text) {
  while (!text.empty())
    if (take_code_point(text) == kInvalid) return false;
  return true;
}

char32_t take_windows_1252(std::string_view& text) {
  constexpr std::u16string_view kFrom0x80 = u"€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
  const auto byte = static_cast<unsigned char>(text[0]);
  text.remove_prefix(1);
  return byte >= 0x80 && byte < 0xa0 ? kFrom0x80[byte - 0x80] : byte;
}

template <class Number>
void append_shortest(std::string& text, Number number) {
  std::array<char, 32> digits{};
  text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), number));
}

}  // namespace

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) words.emplace_back(word);
  return words;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower)
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  return lower;
}

bool is_among(std::string_view word, std::string_view list) {
  while (!list.empty())
    if (take_word(list) == word) return true;
  return false;
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) return text.push_back(static_cast<char>(code_point));
  const int trailing = code_point < 0x800 ? 1 : code_point < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>(0xff80 >> trailing | code_point >> 6 * trailing));
  for (int k = trailing - 1; k >= 0; --k)
    text.push_back(static_cast<char>(0x80 | (code_point >> 6 * k & 0x3f)));
}

std::string readable(std::string_view text) {
  const auto take = is_utf8(text) ? take_code_point : take_windows_1252;
  std::string clean;
  while (!text.empty()) {
    const char32_t code = take(text);
    const bool control_or_space =
        code < 0x20 || (code >= 0x7f && code <= 0xa0) ||
        (code >= 0x2000 && code <= 0x202f && (code < 0x2010 || code > 0x2027));
    append_utf8(clean, control_or_space ? ' ' : code);
  }
  return clean;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  const std::string whole = readable(trimmed(text));
  std::string_view rest = whole;
  for (std::size_t taken = 0; taken < kLongest && !rest.empty(); ++taken) take_code_point(rest);
  return concat("\"", whole.substr(0, whole.size() - rest.size()), rest.empty() ? "\"" : "...\"");
}

void append_part(std::string& text, double number) { append_shortest(text, number); }
void append_part(std::string& text, float number) { append_shortest(text, number); }

}  // namespace alphasolid
