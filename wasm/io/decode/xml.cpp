#include "io/decode/xml.h"

#include <charconv>

#include "io/refusal.h"

namespace alphasolid {
namespace {

constexpr std::size_t kDeepest = 64;

[[noreturn]] void refuse_malformed() { refuse_damaged("its XML section is malformed"); }

/// Removes everything up to and including `end`, and gives what came before it.
std::string_view take_until(std::string_view& text, std::string_view end) {
  const std::size_t at = text.find(end);
  if (at == std::string_view::npos) refuse_malformed();
  const std::string_view before = text.substr(0, at);
  text.remove_prefix(at + end.size());
  return before;
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

/// The character that the text between "&" and ";" stands for, or zero.
char32_t entity_named(std::string_view name) {
  constexpr std::array<std::string_view, 5> kNames = {"lt", "gt", "amp", "quot", "apos"};
  for (std::size_t k = 0; k < kNames.size(); ++k)
    if (name == kNames[k]) return "<>&\"'"[k];
  std::uint32_t code = 0;
  if (take_prefix(name, "#")) {
    const int base = take_prefix(name, "x") ? 16 : 10;
    std::from_chars(name.data(), name.data() + name.size(), code, base);
  }
  return code <= 0x10ffff ? code : 0;
}

std::string unescaped(std::string_view text) {
  constexpr std::size_t kLongestEntity = 10;
  std::string plain;
  while (text.find('&') != std::string_view::npos) {
    plain += take_until(text, "&");
    const std::size_t end = text.substr(0, kLongestEntity).find(';');
    const char32_t code = end == std::string_view::npos ? 0 : entity_named(text.substr(0, end));
    append_utf8(plain, code == 0 ? '&' : code);
    if (code != 0) text.remove_prefix(end + 1);
  }
  return plain += text;
}

/// Reads up to, but not including, the tag's closing ">" or "/>".
XmlElement take_start_tag(std::string_view& text) {
  XmlElement element;
  element.name = text.substr(0, text.find_first_of(" />"));
  text.remove_prefix(element.name.size());
  for (text = trimmed(text); !text.starts_with('>') && !text.starts_with("/>");
       text = trimmed(text)) {
    const std::string key(trimmed(take_until(text, "=")));
    text = trimmed(text);
    const std::string_view quote = text.substr(0, 1);
    if (!take_prefix(text, "\"") && !take_prefix(text, "'")) refuse_malformed();
    element.attributes[key] = unescaped(take_until(text, quote));
  }
  return element;
}

}  // namespace

const XmlElement& XmlElement::operator[](std::string_view child) const {
  static const XmlElement absent;
  for (const XmlElement& element : children)
    if (element.name == child) return element;
  return absent;
}

std::string_view XmlElement::attribute(const std::string& key) const {
  const auto found = attributes.find(key);
  return found == attributes.end() ? std::string_view() : trimmed(found->second);
}

XmlElement parse_xml(std::string_view text, const XmlTaker& take) {
  const std::string on_one_line = readable(text);
  text = on_one_line;
  std::vector<XmlElement> open(1);  // The first stands for the document.
  while (open[0].children.empty()) {
    open.back().text += unescaped(trimmed(take_until(text, "<")));
    bool closes = false;
    if (take_prefix(text, "![CDATA[")) {
      open.back().text += take_until(text, "]]>");
    } else if (take_prefix(text, "!--")) {
      take_until(text, "-->");
    } else if (take_prefix(text, "?") || take_prefix(text, "!")) {
      take_until(text, ">");
    } else if (take_prefix(text, "/")) {
      closes = true;
      if (open.size() == 1 || trimmed(take_until(text, ">")) != open.back().name)
        refuse_malformed();
    } else {
      if (open.size() == kDeepest) refuse_malformed();
      open.push_back(take_start_tag(text));
      closes = take_until(text, ">") == "/";
    }
    if (!closes) continue;
    const bool taken = take && open.size() > 2 && take(std::span(open).subspan(1));
    if (!taken) open[open.size() - 2].children.push_back(std::move(open.back()));
    open.pop_back();
  }
  return std::move(open[0].children[0]);
}

}  // namespace alphasolid
