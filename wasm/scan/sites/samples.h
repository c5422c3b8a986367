#pragma once

#include <span>
#include <vector>

#include "scan/clean.h"
#include "scan/sites/thin.h"

namespace alphasolid {

/// What the later stages need of the sites. `sources` are their points in the scan, and `measured`
/// gives the frame and the viewpoint.
Samples samples_of(const std::vector<Site>& sites, std::span<const int> sources, const Scan& scan,
                   const CleanScan& measured);

}  // namespace alphasolid
