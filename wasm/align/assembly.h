#pragma once

#include <optional>
#include <vector>

#include "align/align.h"
#include "align/surfels.h"

namespace alphasolid {

/// Grows one model from the views, the surest first. A pair of views only proposes a pose. It is
/// taken if it agrees with every view that has been placed, and no other pose does as well.
class Assembly {
 public:
  struct Piece {
    Surfels surfels;
    Pose given;  // Where it came, in the coordinates of the model.
    Placing placing = Placing::kUnmatched;
    Pose pose = Pose::Identity();
  };

  Assembly(std::vector<Piece> pieces, Progress& progress);

  /// Places all that it can. The first piece that is placed lies as it was given.
  void grow();
  /// Takes the user's rough pose for a piece, and goes on from there.
  void place_by_hand(int piece, const Pose& rough);

  const std::vector<Piece>& pieces() const { return pieces_; }

 private:
  /// A pose that brings a piece to another one, or to the model.
  struct Proposal {
    int target;
    Pose pose;
    double score;
  };
  struct Verdict {
    Placing placing;
    Pose pose = Pose::Identity();
    double overlap = 0;
  };

  bool is_free(int piece) const;
  void start_from(int piece);
  void place(int piece, const Verdict& verdict);
  bool place_as_given();
  void match_pairs();
  std::vector<Proposal> proposals_for(int piece) const;
  Verdict judge(const Surfels& surfels, const std::vector<Proposal>& proposals) const;
  bool place_from_pairs();
  bool place_on_model();
  void grow_from_here();
  std::vector<int> seeds() const;
  void anchor_on_first();

  std::vector<Piece> pieces_;
  Progress& progress_;
  Surfels model_;
  int placed_ = 0;
  std::vector<std::vector<Proposal>> proposals_;  // For each piece. Empty until they are needed.
};

}  // namespace alphasolid
