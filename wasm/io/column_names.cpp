#include "io/column_names.h"

#include <algorithm>

#include "geometry/vec.h"
#include "io/decode/text.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

struct Spelling {
  std::string_view meaning;
  std::string_view words;
};

constexpr std::array<Spelling, 6> kUnits = {{
    {"um", "um µm μm micron microns"},
    {"mm", "mm millimetre millimetres millimeter millimeters"},
    {"cm", "cm centimetre centimetres centimeter centimeters"},
    {"m", "m metre metres meter meters"},
    {"in", "in inch inches"},
    {"ft", "ft foot feet"},
}};

/// Sets of three names that go together, the plainest first.
constexpr std::array<std::string_view, 15> kPositionNames = {"x y z",
                                                             "px py pz",
                                                             "0 1 2",
                                                             "easting northing elevation",
                                                             "easting northing height",
                                                             "e n h",
                                                             "e n z",
                                                             "x y height",
                                                             "x y elevation",
                                                             "east north up",
                                                             "easting northing z",
                                                             "longitude latitude altitude",
                                                             "longitude latitude elevation",
                                                             "longitude latitude height",
                                                             "longitude latitude z"};
constexpr std::array<std::string_view, 6> kNormalNames = {"nx ny nz",
                                                          "normalx normaly normalz",
                                                          "xnormal ynormal znormal",
                                                          "normalsx normalsy normalsz",
                                                          "normals0 normals1 normals2",
                                                          "i j k"};
constexpr std::array<std::string_view, 5> kColourNames = {"red green blue", "r g b", "rf gf bf",
                                                          "rgb0 rgb1 rgb2", "rot grün blau"};

constexpr std::string_view kFillers =
    "pos position point points coord coords coordinate coordinates koordinate cartesian location "
    "axis value color colour diffuse nor";

/// In lower case, split at punctuation and where camel case changes.
std::vector<std::string> parts_of(std::string_view name) {
  const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
  std::string spaced;
  for (const char c : name) {
    if (is_upper(c) && !spaced.empty() && is_lower(spaced.back())) spaced += ' ';
    const bool in_word = is_lower(c) || is_upper(c) || is_digit(c) || (c & 0x80) != 0;
    spaced += in_word ? c : ' ';
  }
  return words_of(lower_case(spaced));
}

std::string_view unit_spelt(std::string_view word) {
  for (const auto& [unit, words] : kUnits)
    if (is_among(word, words)) return unit;
  return {};
}

/// The name without its unit and without words that say nothing, such as "coordinate".
std::string key_of(std::string_view name) {
  std::vector<std::string> parts = parts_of(name.substr(0, name.find_first_of("([")));
  while (parts.size() > 1 && !unit_spelt(parts.back()).empty()) parts.pop_back();
  std::string key;
  for (const std::string& part : parts)
    if (!is_among(part, kFillers)) key += part;
  if (is_among(key, "lon long lng")) return "longitude";
  return key == "lat" ? "latitude" : key == "alt" ? "altitude" : key;
}

template <std::size_t Sets>
void assign(const std::array<std::string_view, Sets>& sets,
            const std::array<std::string_view, 3>& meanings, const std::vector<std::string>& keys,
            std::vector<std::string>& roles) {
  for (std::string_view set : sets) {
    const auto columns = find_roles(keys, {take_word(set), take_word(set), take_word(set)});
    if (columns[0] < 0) continue;
    for (int k = 0; k < 3; ++k) roles[columns[k]] = meanings[k];
    return;
  }
}

}  // namespace

std::vector<std::string> roles_of(const std::vector<std::string>& names) {
  std::vector<std::string> keys, roles(names.size());
  keys.reserve(names.size());
  for (const std::string& name : names) keys.push_back(key_of(readable(name)));
  assign(kColourNames, kColourChannels, keys, roles);
  assign(kNormalNames, kNormalRoles, keys, roles);
  assign(kPositionNames, kPositionRoles, keys, roles);
  for (int column = 0; column < count(names); ++column) {
    if (!roles[column].empty()) continue;
    const std::string name(trimmed(readable(names[column])));
    roles[column] = name == kLeftOut
                        ? name
                        : unused_name(name.empty() ? concat("column_", column + 1) : name, roles);
  }
  return roles;
}

std::array<int, 3> find_roles(const std::vector<std::string>& roles,
                              const std::array<std::string_view, 3>& wanted) {
  std::array<int, 3> columns{};
  for (int k = 0; k < 3; ++k) {
    columns[k] = static_cast<int>(std::find(roles.begin(), roles.end(), wanted[k]) - roles.begin());
    if (columns[k] == count(roles)) return {-1, -1, -1};
  }
  return columns;
}

int colour_channel(std::string_view role) {
  const auto* found = std::find(kColourChannels.begin(), kColourChannels.end(), role);
  return found == kColourChannels.end() ? -1 : static_cast<int>(found - kColourChannels.begin());
}

bool names_longitude(std::string_view name) { return key_of(readable(name)) == "longitude"; }

std::string unit_in(std::string_view name) {
  const std::vector<std::string> parts = parts_of(readable(name));
  return parts.empty() ? "" : std::string(unit_spelt(parts.back()));
}

std::string unused_name(const std::string& name, const std::vector<std::string>& taken) {
  const auto is_taken = [&](const std::string& candidate) {
    return std::find(taken.begin(), taken.end(), candidate) != taken.end();
  };
  std::string candidate = name;
  const auto kin = std::count_if(taken.begin(), taken.end(),
                                 [&](const std::string& other) { return other.starts_with(name); });
  for (auto number = kin + 1; is_taken(candidate); ++number) candidate = concat(name, "_", number);
  return candidate;
}

}  // namespace alphasolid
