#include "composite/decode/vbi.hpp"

#include "analogue/burst.hpp"
#include "analogue/wss.hpp"

#include "analogue/insertion.hpp"
#include "signal/median.hpp"
#include <numeric>

namespace bp::composite {

VbiReader::VbiReader(const System& system, double white_millivolts)
    : grid_(system, Grid::Kind::bt601), white_(white_millivolts),
      filter_(Interpolator::sinc(vbi_taps, 0.5 / grid_.step())) {
    const Scanning& scanning = *system.scanning;
    for (int line = 1; line <= scanning.lines; ++line) {
        if (!scanning.row_of(line) && is_open_line(system, line)) {
            lines_.emplace_back(line, digital_width);
        }
    }
    // What line 23 of PALplus says is untrue of the restored picture.
    if (scanning.lines == 625 && system.extra != Extra::helper) {
        lines_.emplace_back(wss::line, wss::end_sample);
    }
}

std::vector<VbiLine> VbiReader::read(const Signal& signal) const {
    const System& system = grid_.system();
    Row row(system.row_samples());
    std::vector<std::vector<float>> samples;
    std::vector<double> powers;
    std::vector<double> noises;
    for (const auto& [line, end] : lines_) {
        signal.read(system.first_sample(line), row);
        std::vector<float>& own = samples.emplace_back(end);
        filter_.run(row.data(), grid_.first_column(line), grid_.step(), own);
        powers.push_back(std::inner_product(own.begin(), own.end(), own.begin(), 0.0) / end);

        const LineClock clock = system.clock(line);
        double noise = 0;
        for (int x = clock.column_after(quiet_time.from); x < clock.column_after(quiet_time.to);
             ++x) {
            noise += std::pow(row[x] - row[x + 2], 2) / 2;
        }
        noises.push_back(noise / (quiet_time.length() * clock.per_us));
    }
    constexpr double faintest_millivolts = 25;
    const double least_power =
        (faintest_millivolts * faintest_millivolts) + (4 * signal::median_of(noises));
    const auto gain = static_cast<float>(BP_VBI_UNIT / white_);
    std::vector<VbiLine> found;
    for (std::size_t index = 0; index < lines_.size(); ++index) {
        // Some SECAM encoders start the carrier on the first half of line 23.
        const bool is_carrier =
            system.colour == Colour::secam && lines_[index].first == wss::line &&
            !wss::read(signal.luma, Sync::nominal(system, system.frame_samples));
        if (powers[index] > least_power && !is_carrier) {
            VbiLine& line = found.emplace_back();
            line.line = lines_[index].first;
            line.end = static_cast<std::int16_t>(lines_[index].second);
            kernels().narrow(samples[index].data(), gain, line.end, line.y.data());
        }
    }
    return found;
}

} // namespace bp::composite
