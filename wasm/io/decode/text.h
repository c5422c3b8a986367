#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace alphasolid {

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }
inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

/// Removes the first word from `text` and gives it. Empty when there is none left.
inline std::string_view take_word(std::string_view& text) {
  const char* begin = text.data();
  const char* const limit = begin + text.size();
  while (begin != limit && is_blank(*begin)) ++begin;
  const char* end = begin;
  while (end != limit && !is_blank(*end)) ++end;
  text = {end, static_cast<std::size_t>(limit - end)};
  return {begin, static_cast<std::size_t>(end - begin)};
}

std::vector<std::string> words_of(std::string_view text);

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);

/// Whether `word` is one of the words in `list`.
bool is_among(std::string_view word, std::string_view list);

void append_utf8(std::string& text, char32_t code_point);

/// Valid UTF-8 with no control characters. Text that is not UTF-8 is taken as Windows-1252.
std::string readable(std::string_view text);

/// The start of a user's text, in quotation marks, for a message.
std::string excerpt(std::string_view text);

inline void append_part(std::string& text, std::string_view part) { text += part; }
/// A number takes the fewest digits that read back as the same value.
void append_part(std::string& text, double number);
void append_part(std::string& text, float number);
template <std::integral Integer>
void append_part(std::string& text, Integer number) {
  text += std::to_string(number);
}

template <class... Parts>
void append(std::string& text, const Parts&... parts) {
  (append_part(text, parts), ...);
}

template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  append(text, parts...);
  return text;
}

/// "1 row" or "3 rows".
template <std::integral Integer>
std::string counted(Integer number, std::string_view noun) {
  return concat(number, " ", noun, number == 1 ? "" : "s");
}

}  // namespace alphasolid
