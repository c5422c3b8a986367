#pragma once

#include "brep/brep.h"
#include "cad/intent/feature.h"
#include "surface/surface.h"

namespace alphasolid {

/// Of the points that are nearest to a face.
struct FaceDeviation {
  double max = 0;
  double rms = 0;
  int points = 0;
};

/// What is known of a face beyond its shape.
struct FaceNotes {
  cad::Uncertainty uncertainty;
  FaceDeviation deviation;
  /// A spline over points that lie on primitives, which could not be joined up there.
  bool fell_back = false;
};

/// Why a design has spline faces all over.
enum class AllSplines : std::uint8_t {
  kNo,
  kFreeForm,    // The scan has next to no primitives.
  kUnresolved,  // Its primitives gave no sound solid.
  kNoScan,      // It comes from a model of a smooth surface.
};

/// A part as it was designed, in unit coordinates.
struct Design {
  brep::Brep brep;
  std::vector<FaceNotes> notes;  // For each face.
  cad::Relations relations;
  AllSplines all_splines = AllSplines::kNo;
  int tangled_faces = 0;      // As in FittedBrep. Only a design that is all splines can have any.
  Tessellation tessellation;  // Its patches are the faces.
};

/// In diameters: how closely a design's tessellation follows it.
constexpr double kDesignMeshAccuracy = 1.5e-4;

}  // namespace alphasolid
