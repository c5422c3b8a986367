#include "align/assembly.h"

#include <algorithm>
#include <numeric>

#include "align/agreement.h"
#include "align/icp.h"
#include "align/pair_features.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// Poses that are this close, in steps, are the same one.
constexpr double kSamePose = 1.5;
/// A view that shares the first of these is placed at once, and one that shares the second last.
constexpr double kAmpleOverlap = 0.5, kLeastOverlap = 0.15;
/// Of the shared surfels: how many may speak against a pose that was found, or against one that
/// was given or is only a rival.
constexpr double kMostAgainstFound = 0.02, kMostAgainstGiven = 0.06;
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
  while (place_as_given()) continue;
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
  constexpr double kNearly = 4;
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
                            there.overlap > kLeastOverlap && there.against() <= kMostAgainstGiven;
      // Only what is seen close by speaks against a tile, which may have been cut from a whole.
      const bool is_tile = !overlaps && here.clashing <= kMostAgainstGiven * here.shared + 2 &&
                           abuts(surfels, model_, given);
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
            if (agreed.overlap > kLeastOverlap / 2 && agreed.score() > 0 &&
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

Assembly::Verdict Assembly::judge(const Surfels& surfels,
                                  const std::vector<Proposal>& proposals) const {
  constexpr double kRivalShare = 0.7, kWholly = 0.93;
  constexpr int kSmallModel = 3;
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
  // ICP cannot finish a pose that slides, so some conflict does not rule that out. While the model
  // is small, it may be the true one, and a lookalike face the one that seems to fit.
  double most_sliding = 0;
  for (const Trial& trial : trials)
    if (placed_ < kSmallModel && trial.agreed.against() < 0.25 &&
        can_slide(surfels, model_, trial.pose))
      most_sliding = std::max(most_sliding, trial.agreed.shared);
  std::erase_if(trials,
                [](const Trial& trial) { return trial.agreed.against() > kMostAgainstGiven; });
  sort_by_score(trials);
  if (trials.empty() || trials[0].agreed.overlap < kLeastOverlap || trials[0].score <= 0 ||
      trials[0].agreed.against() > kMostAgainstFound)
    return {Placing::kUnmatched};
  const Trial& best = trials[0];
  // Three flat faces fit at any corner. If the outlines differ too, more must hold the pose.
  const bool is_doubtful = placed_ < kSmallModel && best.agreed.missed > 0.05 * best.agreed.shared;
  if (can_slide(surfels, model_, best.pose, is_doubtful ? 4 : 1)) return {Placing::kSliding};
  if (most_sliding > best.agreed.shared) return {Placing::kAmbiguous};

  // A rival is harmless if it adds the same surface, as it does on a symmetric part.
  std::optional<Surfels> grown;
  for (const Trial& rival : trials) {
    if (rival.score < kRivalShare * best.score ||
        distance_between(rival.pose, best.pose) < kSamePose)
      continue;
    if (!grown) grown = model_.with(surfels, best.pose);
    if (agreement(surfels, *grown, rival.pose).overlap < kWholly) return {Placing::kAmbiguous};
  }
  return {Placing::kMatched, best.pose, best.agreed.overlap};
}

bool Assembly::place_from_pairs() {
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
  std::optional<std::pair<int, Verdict>> best;
  for (const Turn& turn : turns) {
    progress_.check();
    const Verdict verdict = judge(pieces_[turn.piece].surfels, turn.proposals);
    if (!is_placed(verdict.placing)) {
      pieces_[turn.piece].placing = verdict.placing;
    } else if (!best || verdict.overlap > best->second.overlap) {
      best = {turn.piece, verdict};
    }
    if (verdict.overlap >= kAmpleOverlap) break;
  }
  if (best) place(best->first, best->second);
  return best.has_value();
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
      const Verdict verdict = judge(tried, proposals);
      if (turned && verdict.overlap < 2 * kLeastOverlap) continue;
      surfels = tried;
      place(piece, verdict);
      if (!is_free(piece)) return true;
    }
  return false;
}

void Assembly::grow_from_here() {
  while (place_from_pairs() || place_on_model() || place_as_given()) continue;
}

/// Those that match the most others first. One that was taken from its wrong side matches few.
std::vector<int> Assembly::seeds() const {
  std::vector<double> support(pieces_.size());
  std::vector<int> order;
  for (int piece = 0; piece < count(pieces_); ++piece) {
    std::vector<double> best(pieces_.size());
    for (const Proposal& pair : proposals_[piece])
      best[pair.target] = std::max(best[pair.target], pair.score);
    support[piece] = std::accumulate(best.begin(), best.end(), 0.0);
    if (!pieces_[piece].surfels.empty()) order.push_back(piece);
  }
  // Views that came in register with the first are surer still.
  if (placed_ > 1) support[0] = kInfinity;
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return support[a] > support[b]; });
  return order;
}

void Assembly::grow() {
  constexpr int kMostStarts = 3;
  start_from(0);
  if (placed_ == count(pieces_)) return;
  match_pairs();

  // Views may fall into groups that share nothing. The largest is the model.
  auto best = std::tuple(placed_, pieces_, model_);
  std::vector<bool> tried(pieces_.size());
  int starts = 0;
  for (const int seed : seeds()) {
    if (tried[seed] || std::count(tried.begin(), tried.end(), false) < std::get<0>(best)) continue;
    start_from(seed);
    grow_from_here();
    for (int piece = 0; piece < count(pieces_); ++piece)
      tried[piece] = tried[piece] || is_placed(pieces_[piece].placing);
    if (placed_ > std::get<0>(best)) best = {placed_, pieces_, model_};
    if (++starts == kMostStarts) break;
  }
  std::tie(placed_, pieces_, model_) = std::move(best);
  anchor_on_first();
  if (placed_ == 1) grow_from_here();  // Finds why each of the others does not fit the first.
}

void Assembly::anchor_on_first() {
  const auto first = std::find_if(pieces_.begin(), pieces_.end(),
                                  [](const Piece& piece) { return is_placed(piece.placing); });
  if (first->placing == Placing::kFixed) return;
  const Pose motion = first->given * first->pose.inverse();
  model_ = Surfels().with(model_, motion);
  for (Piece& piece : pieces_) {
    piece.pose = motion * piece.pose;
    if (is_placed(piece.placing)) piece.placing = Placing::kMatched;
  }
  first->placing = Placing::kFixed;
  first->pose = first->given;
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
