#pragma once

#include <string>
#include <vector>

namespace alphasolid {

/// Some rows of a table, all of one length. A cell that is not a number is a gap.
using NumberRows = std::vector<std::vector<double>>;

/// Gives a role to each column whose role is empty, going by its values: a running number is left
/// out, the next three are the position, and the rest are a normal, a colour or fields.
/// Throws InputError if there are too few for a position.
void guess_columns(const NumberRows& rows, std::vector<std::string>& roles);

}  // namespace alphasolid
