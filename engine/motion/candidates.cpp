#include "motion/candidates.hpp"

#include <algorithm>
#include <cmath>

namespace bp::motion {
namespace {

/// In samples: vectors this near are one motion, and this far apart worth trying both.
constexpr float alike = 2;
constexpr float unlike = 3;
/// An error, in 8-bit codes, at which a vector counts a quarter.
constexpr float doubtful_error = 16;
/// The shares of vectors that do not lead through the cell.
constexpr float share_in_a_hole = 0.2F;
constexpr float share_from_next_door = 0.15F;

Vector reversed(const Vector& vector) {
    return {-vector.x, -vector.y, vector.error};
}

float gap(const Vector& one, const Vector& other) {
    return std::abs(one.x - other.x) + std::abs(one.y - other.y);
}

/// Fast motion is blurred, and so is known less well.
float apart(const Vector& one, const Vector& other) {
    constexpr float allowance = 0.06F;
    return gap(one, other) - (allowance * gap(one, reversed(other)));
}

int cells_in(float samples) {
    return static_cast<int>(std::floor((samples / cell_size) + 0.5F));
}

Candidate candidate_of(const Vector& vector, float share) {
    const float doubt = 1 + (vector.error / doubtful_error);
    return {vector, share / (doubt * doubt)};
}

/// A vector like one that is there already is averaged with it. The lightest makes room.
void gather(Candidates& cell, const Candidate& added) {
    const std::span<Candidate> held(cell.items.data(), cell.count);
    for (Candidate& like : held) {
        if (apart(like.vector, added.vector) < alike) {
            const float share = added.weight / (like.weight + added.weight);
            like.vector.x += share * (added.vector.x - like.vector.x);
            like.vector.y += share * (added.vector.y - like.vector.y);
            like.vector.error += share * (added.vector.error - like.vector.error);
            like.weight += added.weight;
            like.is_in_front = like.is_in_front || added.is_in_front;
            return;
        }
    }
    if (cell.count < cell.items.size()) {
        cell.items[cell.count++] = added;
        return;
    }
    Candidate& lightest = *std::ranges::min_element(held, {}, &Candidate::weight);
    lightest = lightest.weight < added.weight ? added : lightest;
}

/// True if most cells some way off move otherwise, and the other picture has the way back.
bool stands_out(const VectorField& field, const VectorField& opposite, int column, int row) {
    constexpr int away = 4;
    const Vector& own = field.at(column, row);
    int others = 0;
    for (const auto& [x, y] : {std::pair(-away, 0), {away, 0}, {0, -away}, {0, away}}) {
        const Vector& other = field.at(std::clamp(column + x, 0, field.columns - 1),
                                       std::clamp(row + y, 0, field.rows - 1));
        others += apart(own, other) > alike + unlike ? 1 : 0;
    }
    bool leads_back = false;
    if (others >= 3) {
        opposite.around(column + cells_in(own.x), row + cells_in(own.y), 1,
                        [&](const Vector& back) {
                            leads_back = leads_back || gap(own, reversed(back)) < unlike;
                        });
    }
    return leads_back;
}

/// Moves each cell along `travel` of its vector.
void project(const VectorField& field, const VectorField& opposite, float travel, bool is_backward,
             Cells<Candidates>& cells) {
    for (int row = 0; row < field.rows; ++row) {
        for (int column = 0; column < field.columns; ++column) {
            const Vector& vector = field.at(column, row);
            const int x = column + cells_in(vector.x * travel);
            const int y = row + cells_in(vector.y * travel);
            if (cells.contains(x, y)) {
                Candidate candidate = candidate_of(is_backward ? reversed(vector) : vector, 0.5F);
                candidate.is_in_front = stands_out(field, opposite, column, row);
                gather(cells.at(x, y), candidate);
            }
        }
    }
}

/// What is being covered or uncovered has no match of its own, and moves like something nearby.
void borrow(const Cells<Candidates>& projected, int column, int row, Candidates& cell) {
    const auto is_new = [&](const Candidate& other) {
        return std::ranges::all_of(cell.all(), [&](const Candidate& own) {
            return apart(own.vector, other.vector) > unlike;
        });
    };
    Candidate best;
    projected.around(column, row, 1, [&](const Candidates& others) {
        for (const Candidate& other : others.all()) {
            if (std::pair(other.is_in_front, other.weight) >
                    std::pair(best.is_in_front, best.weight) &&
                is_new(other)) {
                best = other;
            }
        }
    });
    if (best.weight > 0 && cell.count < cell.items.size()) {
        best.weight *= share_from_next_door;
        cell.items[cell.count++] = best;
    }
}

} // namespace

Cells<Candidates> candidates_at(const VectorField& forward, const VectorField& backward,
                                float phase) {
    Cells<Candidates> projected(forward.columns, forward.rows);
    project(forward, backward, phase, false, projected);
    project(backward, forward, 1 - phase, true, projected);
    Cells<Candidates> cells = projected;
    for (int row = 0; row < cells.rows; ++row) {
        for (int column = 0; column < cells.columns; ++column) {
            Candidates& cell = cells.at(column, row);
            if (cell.count == 0) {
                gather(cell, candidate_of(forward.at(column, row), share_in_a_hole));
                gather(cell, candidate_of(reversed(backward.at(column, row)), share_in_a_hole));
            }
            borrow(projected, column, row, cell);
        }
    }
    return cells;
}

std::optional<Candidate> common_motion(const Cells<Candidates>& cells, int column, int row) {
    constexpr float tolerance = 1;
    constexpr float worst_error = 12;
    if (!cells.contains(column + 1, row + 1)) {
        return std::nullopt;
    }
    Candidates common;
    for (int y = row; y < row + 2; ++y) {
        for (int x = column; x < column + 2; ++x) {
            gather(common, cells.at(x, y).items[0]);
        }
    }
    const Vector& mean = common.items[0].vector;
    for (int y = row; y < row + 2; ++y) {
        for (int x = column; x < column + 2; ++x) {
            const Candidates& cell = cells.at(x, y);
            if (cell.count > 1 || gap(cell.items[0].vector, mean) > tolerance) {
                return std::nullopt;
            }
        }
    }
    return mean.error < worst_error ? std::optional(candidate_of(mean, 1)) : std::nullopt;
}

} // namespace bp::motion
