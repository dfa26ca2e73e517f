// Scores along one sequence, as it is laid on the positions of the reference.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <limits>

namespace imlcs {

// What it costs to come to each position from the last that has a residue.
inline void gap_costs(const int32_t* positions, int length, int residues, float open, float extend,
                      float cap, float* costs) {
  int diagonal = length > 0 ? positions[0] : 0;
  for (int j = 0; j < length; ++j) {
    const bool held = positions[j] >= 0 && positions[j] < residues;
    const int shift = held ? std::abs(positions[j] - j - diagonal) : 0;
    costs[j] = shift > 0 ? open + std::min(extend * shift, cap) : 0;
    diagonal = held ? positions[j] - j : diagonal;
  }
}

// Viterbi's algorithm for two states, from both ends. `lead` is how much better the best path up to
// a position is inside a segment than outside; `edges` has one more entry than the others.
inline void segment_margins(const float* gains, const float* costs, const float* edges, int length,
                            float* margins) {
  const auto carried = [](float lead, float cost, float edge) {
    return std::max(lead - cost, -edge) - std::max(0.0f, lead - edge);
  };
  float lead = -std::numeric_limits<float>::infinity();
  for (int j = 0; j < length; ++j) margins[j] = lead = carried(lead, costs[j], edges[j]) + gains[j];

  lead = -edges[length];
  for (int j = length - 1; j >= 0; --j) {
    margins[j] += lead;
    lead = carried(lead + gains[j], costs[j], edges[j]);
  }
}

}  // namespace imlcs
