#pragma once

#include "scanner/scanner.h"

namespace alphasolid {

/// The shape as it comes from a scanner that is moved by hand: range images of it and of the
/// table that it stands on, each turned, tilted and shifted out of register.
/// The options' `points` is about how many there are in all, and `noise` is along the rays.
Scan table_scan(const Shape& shape, int views, const ScannerOptions& options);

}  // namespace alphasolid
