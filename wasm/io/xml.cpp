#include "io/xml.h"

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
    element.attributes[key] = take_until(text, quote);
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

XmlElement parse_xml(std::string_view text) {
  const std::string on_one_line = readable(text);
  text = on_one_line;
  std::vector<XmlElement> open(1);  // The first stands for the document.
  while (open[0].children.empty()) {
    open.back().text += trimmed(take_until(text, "<"));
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
    open[open.size() - 2].children.push_back(std::move(open.back()));
    open.pop_back();
  }
  return std::move(open[0].children[0]);
}

}  // namespace alphasolid
