#pragma once

#include <string>

#include "brep/brep.h"
#include "scan/frame.h"

namespace alphasolid {

struct StepHeader {
  std::string name = "scan";  // Of the part, in UTF-8.
  std::string time;           // Of the scan, in ISO 8601. That of writing would change the bytes.
  std::string unit;           // As ScanFile::unit. Empty counts as millimetres.
};

/// An ISO 10303-21 file of application protocol 214, in the coordinates that `frame`
/// leads to once the solid has been turned.
std::string write_step(const brep::Brep& brep, const Frame& frame, const StepHeader& header,
                       const Mat3& turn = Mat3::Identity());

}  // namespace alphasolid
