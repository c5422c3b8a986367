#pragma once

#include "io/scan_file.h"

namespace alphasolid {

/// Adds more views of the same object, converted to the unit of those before if both are known.
/// A field that only one of them has gets gaps. Throws InputError if they hold too many points
/// together, or only one is in degrees.
void merge(ScanFile& whole, ScanFile part);

/// What must wait until every file has been merged: degrees become metres east and north of the
/// middle, and notes say what fields count from.
void settle(ScanFile& whole);

}  // namespace alphasolid
