#include "io/table/guess_columns.h"

#include <algorithm>

#include "geometry/vec.h"
#include "io/column_names.h"
#include "io/refusal.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

/// How unlike three columns are to some kind of triple, or infinity if they cannot be one.
using Misfit = double (*)(const NumberRows&, int first);

constexpr double kImpossible = kInfinity;

Vec3 triple(const std::vector<double>& row, int first) { return Vec3(row.data() + first); }

double normal_misfit(const NumberRows& rows, int first) {
  constexpr double kRounding = 0.02;  // Of a unit vector written with two decimals.
  int unit = 0, other = 0;
  for (const auto& row : rows) {
    const double length = triple(row, first).norm();
    if (length > 0) ++(std::abs(length - 1) < kRounding ? unit : other);
  }
  return unit > 9 * other ? other : kImpossible;
}

/// The channels of a real colour rise and fall together.
double colour_misfit(const NumberRows& rows, int first) {
  bool bytes = true, shares = true;
  double spread = 0, brightness = 0;
  for (const auto& row : rows) {
    const Eigen::Array3d colour = triple(row, first);
    if (!colour.allFinite()) continue;
    if (colour.minCoeff() < 0) return kImpossible;
    bytes = bytes && colour.maxCoeff() <= 255 && (colour == colour.round()).all();
    shares = shares && colour.maxCoeff() <= 1;
    spread += colour.maxCoeff() - colour.minCoeff();
    brightness += colour.maxCoeff();
  }
  return bytes || shares ? spread / (brightness + 1) : kImpossible;
}

void assign_best(const NumberRows& rows, Misfit misfit,
                 const std::array<std::string_view, 3>& meanings, std::vector<std::string>& roles) {
  int best = -1;
  double least = kImpossible;
  for (int first = 0; first + 3 <= count(roles); ++first) {
    if (!(roles[first] + roles[first + 1] + roles[first + 2]).empty()) continue;
    const double found = misfit(rows, first);
    if (found >= least) continue;
    least = found;
    best = first;
  }
  if (best >= 0) std::copy(meanings.begin(), meanings.end(), roles.begin() + best);
}

/// Whole numbers that rise from row to row, beside a column that changes too. The first rows of a
/// grid rise as well, but there the next column stays the same.
bool is_running_number(const NumberRows& rows, int column, int next) {
  constexpr int kFewestRows = 5;
  int changes = 0;
  for (int r = 1; r < count(rows); ++r) {
    const double value = rows[r][column];
    if (value != std::floor(value) || !(value > rows[r - 1][column])) return false;
    if (rows[r][next] != rows[r - 1][next]) ++changes;
  }
  return count(rows) >= kFewestRows && changes > 0;
}

void assign_position(const NumberRows& rows, std::vector<std::string>& roles) {
  std::vector<int> free;
  for (int column = 0; column < count(roles); ++column)
    if (roles[column].empty()) free.push_back(column);
  if (count(free) < 3)
    refuse("The table has only ", counted(count(free), "column"),
           " of numbers. A point needs three coordinates: x, y and z.");
  const int first = count(free) > 3 && is_running_number(rows, free[0], free[1]) ? 1 : 0;
  if (first == 1) roles[free[0]] = kLeftOut;
  for (int k = 0; k < 3; ++k) roles[free[first + k]] = kPositionRoles[k];
}

bool is_numeric(const NumberRows& rows, int column) {
  return 2 * std::count_if(rows.begin(), rows.end(),
                           [&](const auto& row) { return !std::isnan(row[column]); }) >=
         count(rows);
}

}  // namespace

void guess_columns(const NumberRows& rows, std::vector<std::string>& roles) {
  for (int column = 0; column < count(roles); ++column)
    if (roles[column].empty() && !is_numeric(rows, column)) roles[column] = kLeftOut;
  assign_position(rows, roles);
  assign_best(rows, normal_misfit, kNormalRoles, roles);
  assign_best(rows, colour_misfit, kColourChannels, roles);
  for (int column = 0; column < count(roles); ++column)
    if (roles[column].empty()) roles[column] = concat("column_", column + 1);
}

}  // namespace alphasolid
