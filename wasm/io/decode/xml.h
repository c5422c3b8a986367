#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace alphasolid {

/// As much of XML as E57, VTK and 3MF need. It streams, so that a long list needs no tree.
struct XmlElement {
  std::string name;
  std::map<std::string, std::string> attributes;
  std::string text;
  std::vector<XmlElement> children;

  /// The first child of that name, or an element with no name.
  const XmlElement& operator[](std::string_view child) const;
  /// Empty if there is none.
  std::string_view attribute(const std::string& key) const;
};

/// Is shown each element as it closes, after those that enclose it from the root down. True keeps
/// it out of the tree, which a list of millions would not fit in.
using XmlTaker = std::function<bool(std::span<const XmlElement> open)>;

/// Gives the root. Throws InputError.
XmlElement parse_xml(std::string_view text, const XmlTaker& take = {});

}  // namespace alphasolid
