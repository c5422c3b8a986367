#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace alphasolid {

/// The role of a column that is not read.
constexpr std::string_view kLeftOut = "-";

constexpr std::array<std::string_view, 3> kPositionRoles = {"x", "y", "z"};
constexpr std::array<std::string_view, 3> kNormalRoles = {"nx", "ny", "nz"};

/// What each column or property holds, going by its name: a coordinate ("Pos X [mm]" gives "x"), a
/// part of the normal or of the colour where all three are there, or else a field of that name.
/// No two get the same role, except kLeftOut.
std::vector<std::string> roles_of(const std::vector<std::string>& names);

/// The columns that have these roles. All are -1 unless all three are there.
std::array<int, 3> find_roles(const std::vector<std::string>& roles,
                              const std::array<std::string_view, 3>& wanted);

/// 0, 1 or 2 for red, green or blue, and otherwise -1.
int colour_channel(std::string_view role);

/// Whether a column of this name holds degrees east.
bool names_longitude(std::string_view name);

/// The unit of length that a name ends in, spelt as in ScanFile::unit. Empty if there is none.
std::string unit_in(std::string_view name);

/// `name`, with a number after it if it is taken.
std::string unused_name(const std::string& name, const std::vector<std::string>& taken);

}  // namespace alphasolid
