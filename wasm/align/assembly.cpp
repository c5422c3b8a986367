#include "align/assembly.h"

#include <algorithm>

#include "align/agreement.h"
#include "align/icp.h"
#include "align/pair_features.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// Poses that are this close, in steps, are the same one.
constexpr double kSamePose = 1.5;
/// Views are placed on this much overlap while there are any, and then on the next.
constexpr std::array kLeastOverlaps = {0.5, 0.3, 0.15};
/// Surfels for a quick look at a pose, and for a close one.
constexpr int kFewSurfels = 150, kManySurfels = 800;

template <class Item>
void sort_by_score(std::vector<Item>& items) {
  std::stable_sort(items.begin(), items.end(), [](auto& a, auto& b) { return a.score > b.score; });
}

}  // namespace

Assembly::Assembly(std::vector<Piece> pieces, Progress& progress)
    : pieces_(std::move(pieces)), progress_(progress) {}

bool Assembly::is_free(int piece) const {
  return !is_placed(pieces_[piece].placing) && !pieces_[piece].surfels.empty();
}

void Assembly::start_from(int piece) {
  for (Piece& each : pieces_) each.placing = Placing::kUnmatched;
  model_ = {};
  placed_ = 0;
  place(piece, {Placing::kFixed, pieces_[piece].given});
}

void Assembly::place(int piece, const Verdict& verdict) {
  pieces_[piece].placing = verdict.placing;
  if (!is_placed(verdict.placing)) return;
  pieces_[piece].pose = verdict.pose;
  model_ = model_.with(pieces_[piece].surfels, verdict.pose);
  progress_.report("Placing the views", static_cast<double>(++placed_) / count(pieces_));
}

/// Tiles, and views that are nearly in place, beside a piece that lies as it was given.
bool Assembly::place_as_given() {
  constexpr double kNearly = 4, kLeastOverlap = 0.1;
  const int before = placed_;
  for (int piece = 0; piece < count(pieces_); ++piece) {
    if (!is_free(piece)) continue;
    const Pose& given = pieces_[piece].given;
    for (const bool turned : {false, true}) {
      if (turned && !pieces_[piece].surfels.side_is_guessed()) break;
      const Surfels surfels =
          turned ? pieces_[piece].surfels.turned_over() : pieces_[piece].surfels;
      const Pose tight = tightened(surfels, model_, given, kManySurfels);
      const Agreement there = agreement(surfels, model_, tight),
                      here = agreement(surfels, model_, given);
      const bool overlaps = distance_between(tight, given) < kNearly &&
                            there.overlap > kLeastOverlap && there.consistent();
      // Only what is seen close by speaks against a tile, which may have been cut from a whole.
      const bool is_tile =
          !overlaps && here.clashing <= 0.06 * here.shared + 2 && abuts(surfels, model_, given);
      if (!overlaps && !is_tile) continue;
      pieces_[piece].surfels = surfels;
      // Where the overlap leaves the pose open, the given one is all that is known.
      const bool moves =
          overlaps && (!can_slide(surfels, model_, tight) || there.score() > 1.1 * here.score());
      place(piece, {Placing::kInPlace, moves ? tight : given});
      break;
    }
  }
  return placed_ > before;
}

void Assembly::match_pairs() {
  constexpr int kPosesTried = 6;
  constexpr double kLeastOverlap = 0.1;
  std::vector<std::optional<PairFeatures>> features(pieces_.size());
  parallel_for(
      count(pieces_), [&](int piece) { features[piece].emplace(pieces_[piece].surfels); }, 1);
  proposals_.resize(pieces_.size());
  for (int piece = 1; piece < count(pieces_); ++piece) {
    progress_.report("Matching the views", square(static_cast<double>(piece) / count(pieces_)));
    const Surfels& moving = pieces_[piece].surfels;
    std::vector<std::vector<Proposal>> found(piece);
    parallel_for(
        piece,
        [&](int target) {
          const auto &ours = features[piece], &theirs = features[target];
          if (!ours || !theirs || !(is_free(piece) || is_free(target))) return;
          const Surfels& fixed = pieces_[target].surfels;
          for (const Pose& rough : theirs->poses_of(*ours, kPosesTried)) {
            const Pose pose = tightened(moving, fixed, rough, kFewSurfels);
            const Agreement agreed = agreement(moving, fixed, pose, 2 * kFewSurfels);
            const auto is_same = [&](const Proposal& other) {
              return distance_between(other.pose, pose) < kSamePose;
            };
            if (agreed.overlap > kLeastOverlap && agreed.score() > 0 &&
                std::none_of(found[target].begin(), found[target].end(), is_same))
              found[target].push_back({target, pose, agreed.score()});
          }
        },
        1);
    for (const std::vector<Proposal>& some : found)
      for (const Proposal& proposal : some) {
        proposals_[piece].push_back(proposal);
        proposals_[proposal.target].push_back({piece, proposal.pose.inverse(), proposal.score});
      }
  }
}

/// Poses in the model, each with the sum of the scores of the pairs that propose it.
std::vector<Assembly::Proposal> Assembly::proposals_for(int piece) const {
  std::vector<Proposal> pairs = proposals_[piece], merged;
  sort_by_score(pairs);
  for (const Proposal& pair : pairs) {
    if (!is_placed(pieces_[pair.target].placing)) continue;
    const Pose pose = pieces_[pair.target].pose * pair.pose;
    const auto same = std::find_if(merged.begin(), merged.end(), [&](const Proposal& other) {
      return distance_between(other.pose, pose) < kSamePose;
    });
    if (same == merged.end()) {
      merged.push_back({piece, pose, pair.score});
    } else {
      same->score += pair.score;
    }
  }
  sort_by_score(merged);
  return merged;
}

Assembly::Verdict Assembly::judge(const Surfels& surfels, const std::vector<Proposal>& proposals,
                                  double least_overlap) const {
  constexpr double kRivalShare = 0.8, kWholly = 0.93;
  struct Trial {
    Pose pose;
    Agreement agreed;
    double score;
  };
  std::vector<Trial> trials(proposals.size());
  parallel_for(
      count(trials),
      [&](int k) {
        const Pose pose = tightened(surfels, model_, proposals[k].pose, kManySurfels);
        const Agreement agreed = agreement(surfels, model_, pose);
        trials[k] = {pose, agreed, agreed.score()};
      },
      1);
  std::erase_if(trials, [](const Trial& trial) { return !trial.agreed.consistent(); });
  sort_by_score(trials);
  if (trials.empty() || trials[0].agreed.overlap < least_overlap || trials[0].score <= 0)
    return {Placing::kUnmatched};
  const Trial& best = trials[0];
  if (can_slide(surfels, model_, best.pose)) return {Placing::kSliding};

  // A rival is harmless if it adds the same surface, as it does on a symmetric part.
  std::optional<Surfels> grown;
  for (const Trial& rival : trials) {
    if (rival.score < kRivalShare * best.score ||
        distance_between(rival.pose, best.pose) < kSamePose)
      continue;
    if (!grown) grown = model_.with(surfels, best.pose);
    if (agreement(surfels, *grown, rival.pose).overlap < kWholly) return {Placing::kAmbiguous};
  }
  return {Placing::kMatched, best.pose};
}

bool Assembly::place_from_pairs(double least_overlap) {
  constexpr int kProposalsTried = 5;
  struct Turn {
    int piece;
    std::vector<Proposal> proposals;
    double score;
  };
  std::vector<Turn> turns;
  for (int piece = 0; piece < count(pieces_); ++piece) {
    std::vector<Proposal> proposals =
        is_free(piece) ? proposals_for(piece) : std::vector<Proposal>();
    if (proposals.empty()) continue;
    // The surest view has the best proposal by the widest margin.
    const double lead = proposals[0].score - (proposals.size() > 1 ? proposals[1].score / 2 : 0);
    proposals.resize(std::min(count(proposals), kProposalsTried));
    turns.push_back({piece, std::move(proposals), lead});
  }
  sort_by_score(turns);
  return std::any_of(turns.begin(), turns.end(), [&](const Turn& turn) {
    progress_.check();
    place(turn.piece, judge(pieces_[turn.piece].surfels, turn.proposals, least_overlap));
    return !is_free(turn.piece);
  });
}

/// For a view that shares too little with any one other, or that was taken from its wrong side.
bool Assembly::place_on_model() {
  constexpr int kPosesTried = 16;
  std::optional<PairFeatures> features;
  for (int piece = 0; piece < count(pieces_); ++piece)
    for (const bool turned : {false, true}) {
      Surfels& surfels = pieces_[piece].surfels;
      if (!is_free(piece) ||
          (turned && (!surfels.side_is_guessed() || pieces_[piece].placing != Placing::kUnmatched)))
        continue;
      progress_.check();
      if (!features) features.emplace(model_);
      const Surfels tried = turned ? surfels.turned_over() : surfels;
      std::vector<Proposal> proposals = turned ? std::vector<Proposal>() : proposals_for(piece);
      for (const Pose& pose : features->poses_of(PairFeatures(tried), kPosesTried))
        proposals.push_back({piece, pose, 0});
      const Verdict verdict = judge(tried, proposals, kLeastOverlaps[turned ? 1 : 2]);
      if (turned && !is_placed(verdict.placing)) continue;
      surfels = tried;
      place(piece, verdict);
      if (!is_free(piece)) return true;
    }
  return false;
}

void Assembly::grow_from_here() {
  const auto from_pairs = [&](double least_overlap) { return place_from_pairs(least_overlap); };
  while (std::any_of(kLeastOverlaps.begin(), kLeastOverlaps.end(), from_pairs) ||
         place_on_model() || place_as_given())
    continue;
}

void Assembly::grow() {
  start_from(0);
  while (place_as_given()) continue;
  if (placed_ == count(pieces_)) return;
  match_pairs();
  grow_from_here();

  // The first view may be the odd one out. Then the largest group of the others is the model.
  std::vector<Piece> best = pieces_;
  Surfels best_model = model_;
  int most = placed_;
  std::vector<bool> tried(pieces_.size());
  for (int piece = 1; piece < count(pieces_); ++piece) {
    for (int other = 0; other < count(pieces_); ++other)
      tried[other] = tried[other] || is_placed(pieces_[other].placing);
    if (std::count(tried.begin(), tried.end(), false) <= most) break;
    if (tried[piece] || proposals_[piece].empty()) continue;
    start_from(piece);
    grow_from_here();
    if (placed_ > most) std::tie(best, best_model, most) = std::tuple(pieces_, model_, placed_);
  }
  std::tie(pieces_, model_, placed_) = std::tuple(std::move(best), std::move(best_model), most);
}

void Assembly::place_by_hand(int piece, const Pose& rough) {
  if (is_placed(pieces_[piece].placing)) return;
  Surfels& surfels = pieces_[piece].surfels;
  const auto tighten = [&](const Surfels& side) {
    const Pose pose = tightened(side, model_, rough, kManySurfels);
    return std::pair(agreement(side, model_, pose).shared, pose);
  };
  auto [shared, pose] = tighten(surfels);
  if (surfels.side_is_guessed()) {
    Surfels turned = surfels.turned_over();
    if (const auto other = tighten(turned); other.first > shared) {
      surfels = std::move(turned);
      pose = other.second;
    }
  }
  place(piece, {Placing::kPicked, pose});
  grow_from_here();
}

}  // namespace alphasolid
