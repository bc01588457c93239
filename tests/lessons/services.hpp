// What the lessons on the signal's services read: a line of composite video, and a scope's tables.
#pragma once

#include "examination.hpp"
#include "support/matchers.hpp"

#include <backporch/table.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace bp::test::services {

/// Times are in microseconds from the line's sync, and levels in millivolts.
class ScanLine {
public:
    ScanLine(const Chain& signal, int line, std::int64_t frame = 0) {
        const auto format = signal.stream().format<CompositeFormat>().value_or(CompositeFormat());
        const double line_samples =
            format.frame_samples / (signal.stream().rate == 25 ? 625. : 525.);
        per_us_ = format.sample_rate.to_double() / 1e6;
        const Frame whole = signal.frame(frame);
        const auto codes = whole.plane<std::int16_t>(0).row(0).subspan(
            std::lround((line - 1) * line_samples), static_cast<std::size_t>(line_samples) - 1);
        std::ranges::transform(codes, std::back_inserter(levels_),
                               [](int code) { return code / 32.767; });
    }

    [[nodiscard]] double at(double us) const { return levels_.at(std::lround(us * per_us_)); }

    /// Over whole cycles of subcarrier, which so cancels.
    [[nodiscard]] double luma(double us, int cycles = 1) const {
        const auto part = around(us, cycles);
        return std::reduce(part.begin(), part.end()) / (4 * cycles);
    }

    /// Peak to peak, of a sine with the power of all that is not luma.
    [[nodiscard]] double swing(double us, int cycles = 1) const {
        const double mean = luma(us, cycles);
        double power = 0;
        for (const double level : around(us, cycles)) {
            power += (level - mean) * (level - mean) / (4 * cycles);
        }
        return std::sqrt(8 * power);
    }

    /// When it crosses a level, after the burst.
    [[nodiscard]] std::vector<double> edges(double level) const {
        std::vector<double> times;
        for (auto index = static_cast<std::size_t>(9 * per_us_); index < levels_.size(); ++index) {
            const double before = levels_[index - 1] - level;
            const double after = levels_[index] - level;
            if ((before < 0) != (after < 0)) {
                times.push_back((static_cast<double>(index) - (after / (after - before))) /
                                per_us_);
            }
        }
        return times;
    }

private:
    [[nodiscard]] std::span<const double> around(double us, int cycles) const {
        return std::span(levels_).subspan(std::lround(us * per_us_) - (2L * cycles), 4L * cycles);
    }

    std::vector<double> levels_;
    double per_us_ = 0;
};

using TableRow = std::vector<std::string>;

/// What a tile's tables say on the page's frame, without their titles and the cells' indents.
inline std::vector<TableRow> table_rows(const Experiment& page, const std::string& tile) {
    std::vector<TableRow> rows;
    for (const TableCell& cell : Tables::of(page.scope(tile).frame(page.frame())).cells) {
        if (cell.role == TableCell::Role::name) {
            rows.emplace_back();
        }
        if (cell.role != TableCell::Role::title) {
            std::string text(cell.text.view());
            rows.back().push_back(text.erase(0, text.find_first_not_of(' ')));
        }
    }
    return rows;
}

inline double count_of(const auto& items) {
    return static_cast<double>(std::ssize(items));
}

} // namespace bp::test::services
