#pragma once

#include "cad/segment/segmentation.h"

/// The moves that lower a segmentation's energy: the costs of its vertices, the length of its
/// borders, and a price for each face. Isack and Boykov 2012.
namespace alphasolid::cad {

/// Moves each vertex at a border to the neighbouring label that costs least, until none moves.
void move_borders(Segmentation& segmentation);

/// Fits each surface again, of whichever kind now costs least.
void refit_surfaces(Segmentation& segmentation);

/// Gives one label to those that one surface explains.
void merge_surfaces(Segmentation& segmentation);

/// Tries a new face along each border whose points fit neither side well. That finds a narrow
/// face whose neighbours have grown over it: a small fillet, or a flat between two.
void propose_strips(Segmentation& segmentation);

/// Shares out among their neighbours the regions that are not worth their price.
void dissolve_regions(Segmentation& segmentation);

}  // namespace alphasolid::cad
