#include "io/readers/crs.h"

#include <algorithm>
#include <array>

#include "io/decode/numbers.h"
#include "io/decode/scalar.h"
#include "io/decode/text.h"

namespace alphasolid {
namespace {

constexpr double kFoot = 0.3048, kSurveyFoot = 1200.0 / 3937;

std::optional<double> metres_of_unit_code(int code) {
  if (code == 9001) return 1;
  if (code == 9002) return kFoot;
  if (code == 9003) return kSurveyFoot;
  return {};
}

/// The commonest projected systems, which writers often give with no unit beside them: UTM on
/// WGS 84, ETRS89, NAD83 and GDA, Web Mercator, and national grids.
bool is_known_to_be_metric(int code) {
  constexpr std::array<std::array<int, 2>, 13> kRanges = {{{32601, 32660},
                                                           {32701, 32760},
                                                           {25828, 25838},
                                                           {26901, 26923},
                                                           {28348, 28358},
                                                           {7846, 7859},
                                                           {31466, 31469},
                                                           {3857, 3857},
                                                           {27700, 27700},
                                                           {28992, 28992},
                                                           {2154, 2154},
                                                           {2056, 2056},
                                                           {2193, 2193}}};
  return std::any_of(kRanges.begin(), kRanges.end(),
                     [&](const auto& range) { return code >= range[0] && code <= range[1]; });
}

/// `path` holds the keywords that enclose a unit. Only one that belongs to a system itself or to
/// its axes counts, not that of its ellipsoid, its parameters or the system that it is based on.
void note_unit(std::span<const std::string> path, double metres, Crs& crs) {
  if (!path.empty() && path.back() == "axis") path = path.first(path.size() - 1);
  if (path.empty() || std::count(path.begin(), path.end(), "targetcrs") > 0) return;
  if (is_among(path.back(), "vert_cs vertcs vertcrs verticalcrs")) crs.vertical = metres;
  if (!crs.horizontal &&
      is_among(path.back(), "projcs projcrs projectedcrs local_cs engcrs engineeringcrs geoccs"))
    crs.horizontal = metres;
}

}  // namespace

Crs crs_of_wkt(std::string_view text) {
  Crs crs;
  bool geographic = false, projected = false, quoted = false;
  std::vector<std::string> path;
  std::string word;
  for (const char c : text) {
    if (c == '"') quoted = !quoted;
    if (quoted || c == '"' || c <= ' ') continue;
    if (c == '[' || c == '(') {
      const std::string& keyword = path.emplace_back(lower_case(word));
      geographic = geographic || is_among(keyword, "geogcs geogcrs geographiccrs");
      projected = projected || is_among(keyword, "projcs projcrs projectedcrs");
    } else if (c == ',' || c == ']' || c == ')') {
      const double number = parse_number(word).value_or(0);
      if (number > 0 && !path.empty() && is_among(path.back(), "unit lengthunit"))
        note_unit(std::span(path).first(path.size() - 1), number, crs);
      if (c != ',' && !path.empty()) path.pop_back();
    } else {
      word += c;
      continue;
    }
    word.clear();
  }
  crs.degrees = geographic && !projected;
  return crs;
}

Crs crs_of_geo_keys(std::string_view directory) {
  constexpr std::size_t kEntryBytes = 8;
  constexpr int kModelType = 1024, kProjectedSystem = 3072, kLinearUnits = 3076,
                kVerticalUnits = 4099;
  constexpr int kGeographic = 2, kUserDefined = 32767;
  Crs crs;
  for (std::size_t at = kEntryBytes; at + kEntryBytes <= directory.size(); at += kEntryBytes) {
    const auto [key, location, length, value] = load<std::array<std::uint16_t, 4>>(&directory[at]);
    if (location != 0) continue;  // The value is in another record.
    if (key == kModelType) crs.degrees = value == kGeographic;
    if (key == kProjectedSystem && value != kUserDefined) crs.code = value;
    if (key == kLinearUnits) crs.horizontal = metres_of_unit_code(value);
    if (key == kVerticalUnits) crs.vertical = metres_of_unit_code(value);
  }
  if (crs.code != 0) crs.degrees = false;
  if (!crs.horizontal && is_known_to_be_metric(crs.code)) crs.horizontal = 1;
  return crs;
}

}  // namespace alphasolid
