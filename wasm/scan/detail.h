#pragma once

#include <optional>

#include "scan/clean.h"

// How much of a scan's detail a tolerance calls for. All lengths are in unit coordinates.
namespace alphasolid {

/// The tolerance below which a fit would follow the scan's noise, or guess between its points.
double finest_tolerance(const CleanScan& scan);

/// The tolerance to sample the scan again for. Nothing, if its samples serve for this one.
std::optional<double> detail_for(const CleanScan& scan, double tolerance);

/// The tolerance that the fits are given. The finest samples keep some of the noise, and a fit that
/// tried to pass through them would only be larger and worse.
double aimed_tolerance(const CleanScan& scan, double tolerance);

/// The same measured scan, with samples that are dense enough for a fit to this tolerance.
CleanScan with_detail(const Scan& scan, CleanScan measured, double tolerance, Progress& progress);

}  // namespace alphasolid
