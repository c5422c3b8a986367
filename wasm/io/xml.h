#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace alphasolid {

/// As much of XML as an E57 file's table of contents needs. Entities are left as they are.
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

/// Gives the root. Throws InputError.
XmlElement parse_xml(std::string_view text);

}  // namespace alphasolid
