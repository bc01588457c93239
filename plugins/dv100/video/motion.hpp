// Finds where a lost macroblock was in another picture, by the luma that lies around it.
#pragma once

#include "dv100/video/concealment.hpp"

namespace bp::dv100 {

struct Match {
    int across = 0;
    int down = 0;
    /// The mean difference of the surround, in codes.
    double error = 0;
};

class Surround {
public:
    /// The planes outlive this.
    Surround(const Planes<std::uint8_t>& planes, const LossMap& losses, const dif::Place& place);

    /// In luma and in chroma, the match foretells the surround better than its own mean would.
    [[nodiscard]] bool is_like(const Reference& reference, const Match& match) const;
    /// Nothing if the reference has lost that part too. `hint` is tried among the first.
    [[nodiscard]] std::optional<Match> find_in(const Reference& reference, const Match& hint) const;

private:
    struct Square {
        int x = 0;
        int y = 0;
    };
    static constexpr int side = 8;

    [[nodiscard]] std::optional<Match> match_at(const Reference& reference, int across,
                                                int down) const;

    const Planes<std::uint8_t>& planes_;
    dif::Place place_;
    /// Those along its sides that are not lost.
    std::vector<Square> squares_;
};

} // namespace bp::dv100
