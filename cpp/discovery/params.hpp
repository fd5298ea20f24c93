// Every tuning constant of the search for surprising groups, with its reason.
#pragma once

#include <cstddef>

#include "graph/csr.hpp"

namespace qc::discovery {

// Starts. To find its partner, a vertex reads its neighbours' lists. It may read its share of
// kSharedSteps, which is all that a small graph needs, or kStepsPerLink for each of its links.
inline constexpr Count kSharedSteps = 20'000'000;
inline constexpr Count kStepsPerLink = 32;
inline constexpr Vertex kVerticesPerPiece = 256;  // enough work to be worth handing to a thread

// Climbs. One sweep moves at most this share of the group, since each move changes what the next
// is worth. Moving one vertex a sweep would take quadratic time.
inline constexpr double kSweepShare = 0.2;
// So few vertices seldom score above 0 even inside a real group, so they grow regardless.
// Around seeds, the bonus does that job sooner.
inline constexpr std::size_t kForcedSize = 6, kForcedSizeWithSeeds = 4;
// A vertex joins a core if it is linked to more than this share of it. With no such rule, the
// score leads on to large, sparse communities.
inline constexpr double kCoreShare = 0.6;
// Below this size, a core that does not score above 0 may try looser members too.
inline constexpr std::size_t kSmallSize = 12;

// Widening. A group is dense with this share of its edges.
inline constexpr double kDense = 0.5;
// A sparser one must stand apart, with at most this many lookalikes outside for each member.
// Otherwise it is an arbitrary cut through a larger community.
inline constexpr double kMostLookalikes = 0.1;
// Under this density widening is given up, which bounds its cost.
inline constexpr double kLeastWideDensity = 0.25;

// The list. A start is passed over once both its vertices have been in this many climbs.
inline constexpr int kMostVisits = 3;
// Climbs run in waves, and each wave learns from the last. Early waves are small, since the most
// promising starts tend to lie in one group.
inline constexpr std::size_t kSmallestWave = 16, kLargestWave = 1024;
// The search ends when this many steps, and so many more for each edge, have found nothing new.
inline constexpr Count kPatience = 50'000'000, kPatiencePerEdge = 20;
// A group is a variant if better groups hold this share of its members, or if
// their rows and columns cross in more than this share of a block's cells.
inline constexpr double kVariantShare = 0.5;
inline constexpr double kVariantCellShare = 0.1;

// Seeds. A group must beat the best of this many random lists, so a list that is itself random
// gets a group at most one time in 20.
inline constexpr std::size_t kRandomLists = 19;
// A seed's stand-in is drawn from a class of at least so many vertices, whose degrees span at
// least this ratio. Smaller classes would often give the seed itself back.
inline constexpr Vertex kClassSize = 100;
inline constexpr double kClassRatio = 1.5;
// The share of a vertex's chance to be a seed that ignores its class, which may have few seeds.
inline constexpr double kSmoothing = 0.25;
inline constexpr std::size_t kSeedPartners = 4;  // starts for each seed
// Seeds that are hubs lead again and again into the network's one dense centre, by the longest
// climbs. So a climb counts as a visit for each so many members that it ends with, and a start is
// also passed over once either of its vertices has had many visits.
inline constexpr double kMembersPerVisit = 10;
inline constexpr int kMostVisitsOfOne = 3 * kMostVisits;
// The surprise charges each member for being one of n vertices, and one of k seeds deserves
// ln(n / k) of that back. It gets more, since groups with many seeds are the ones wanted.
inline constexpr double kSeedBonus = 3;
// Lower than kCoreShare, since a vertex may be worth having for the seeds that it connects.
inline constexpr double kConnectorShare = 0.39;

}  // namespace qc::discovery
