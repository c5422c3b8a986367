#pragma once

#include <string>
#include <string_view>

#include "brep/brep.h"
#include "scan/frame.h"

namespace alphasolid {

/// An ISO 10303-21 file of application protocol 214, in the scan's own coordinates.
/// `unit` is as ScanFile::unit. Empty counts as millimetres.
std::string write_step(const brep::Brep& brep, const Frame& frame, std::string_view unit);

}  // namespace alphasolid
