// The class of letters that a motif should name next: the one that tells most for the support that
// it costs. scoring/motifs/columns.py explains the rules.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

namespace imlcs {

struct ElementRules {
  static constexpr int kKnown = 26;  // letters; the further ones are in no class

  std::array<double, kKnown> composition;
  // [commonest][other]: the count that a letter must exceed to join the commonest in a class
  std::array<std::array<double, kKnown>, kKnown> least_counts;
  int largest;
  double least_support, least_bits, loss, class_cost;
};

struct Stretches {
  const uint8_t* letters;  // [member][offset]
  const double *weights, *counts;
  size_t members, width;
  double total;  // of the weights
};

using Element = std::tuple<double, double, int, std::vector<int>>;  // gain, bits, offset, letters

// The offset offers its commonest letter, that with the next commonest, and so on.
inline void offer_classes(const Stretches& stretches, int offset, const ElementRules& rules,
                          std::optional<Element>& best) {
  constexpr int kKnown = ElementRules::kKnown;
  double shares[kKnown + 1] = {}, counts[kKnown + 1] = {};
  for (size_t i = 0; i < stretches.members; ++i) {
    const int letter = std::min<int>(stretches.letters[i * stretches.width + offset], kKnown);
    shares[letter] += stretches.weights[i], counts[letter] += stretches.counts[i];
  }
  for (double& share : shares) share = std::rint(share * 1e12) / 1e12;  // so that ties are ties

  int letters[kKnown], size = 0;
  double held = 0, chance = 0;
  for (int rank = 0; rank < rules.largest; ++rank) {
    const int letter = std::max_element(shares, shares + kKnown) - shares;
    const double share = std::exchange(shares[letter], -1);
    if (share <= 0) return;
    if (size > 0 && counts[letter] <= rules.least_counts[letters[0]][letter]) continue;
    letters[size++] = letter, held += share, chance += rules.composition[letter];
    if (held < rules.least_support) continue;
    const double bits = -std::log2(chance);
    if (bits < rules.least_bits) return;
    const double lost = rules.loss * std::log2(stretches.total / held);
    const double gain = bits - (lost + rules.class_cost * (size - 1));
    if (!best || std::tie(gain, bits, offset) >
                     std::tie(std::get<0>(*best), std::get<1>(*best), std::get<2>(*best)))
      best = {gain, bits, offset, {letters, letters + size}};
  }
}

}  // namespace imlcs
