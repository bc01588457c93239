#include "signals.hpp"

#include "signal/standards.hpp"

namespace bp::test {
namespace {

using Matrix3 = std::array<Triple, 3>;

double determinant(const Matrix3& m) {
    double sum = 0;
    for (int column = 0; column < 3; ++column) {
        const int next = (column + 1) % 3;
        const int last = (column + 2) % 3;
        sum += m[0][column] * ((m[1][next] * m[2][last]) - (m[1][last] * m[2][next]));
    }
    return sum;
}

Triple bar_colour(int bar, double white) {
    constexpr std::array<Triple, 8> lit{
        {{1, 1, 1}, {1, 1, 0}, {0, 1, 1}, {0, 1, 0}, {1, 0, 1}, {1, 0, 0}, {0, 0, 1}, {0, 0, 0}}};
    const double amplitude = bar == 0 ? white : 0.75;
    return colour_of(amplitude * lit.at(bar)[0], amplitude * lit.at(bar)[1],
                     amplitude * lit.at(bar)[2]);
}

double code_of(const Triple& colour, int plane) {
    return plane == 0 ? 16 + (219 * colour[0]) : 128 + (224 * colour.at(plane));
}

} // namespace

const Norm& norm_of(std::string_view name) {
    return *std::ranges::find(norms, name, &Norm::name);
}

std::string name_of_norm(const testing::TestParamInfo<Norm>& info) {
    std::string name = info.param.name;
    std::erase_if(name, [](char letter) { return letter == '-' || letter == '.'; });
    return name;
}

Trace::Trace(const Chain& chain, const Norm& norm, int frame, int run)
    : norm_(norm), frame_(frame) {
    const Frame made = chain.frame(frame);
    for (const std::int16_t code : made.plane<std::int16_t>(run).row(0)) {
        samples.push_back(code / 32.767);
    }
}

double Trace::place_of(int line, double us) const {
    return norm_.origin + ((((line - 1) * norm_.line_us()) + us) * norm_.per_us());
}

double Trace::at(int line, double us) const {
    constexpr int reach = 20;
    const double place = place_of(line, us);
    double sum = 0;
    for (auto x = static_cast<int>(std::ceil(place - reach)); x < place + reach; ++x) {
        const double angle = pi * (x - place);
        const double weight =
            (angle == 0 ? 1 : std::sin(angle) / angle) * std::pow(std::cos(angle / reach / 2), 4);
        sum += weight * samples[(x + samples.size()) % samples.size()];
    }
    return sum;
}

Trace::Fit Trace::fit(int line, double from, double to, double hertz) const {
    Matrix3 products{};
    Triple sums{};
    double power = 0;
    for (auto x = static_cast<int>(place_of(line, from)); x < place_of(line, to); ++x) {
        const double seconds =
            ((1.0 * frame_ * norm_.frame_samples) + x - norm_.origin) / norm_.per_us() / 1e6;
        const Triple parts{1, std::sin(2 * pi * hertz * seconds),
                           std::cos(2 * pi * hertz * seconds)};
        for (int row = 0; row < 3; ++row) {
            sums[row] += parts[row] * samples.at(x);
            for (int column = 0; column < 3; ++column) {
                products[row][column] += parts[row] * parts[column];
            }
        }
        power += samples[x] * samples[x];
    }
    Triple solved{};
    for (int row = 0; row < 3; ++row) {
        Matrix3 replaced = products;
        replaced[row] = sums;
        solved[row] = determinant(replaced) / determinant(products);
        power -= solved[row] * sums[row];
    }
    return {solved[0], {2 * solved[1], 2 * solved[2]}, power};
}

double Trace::level(int line, double from, double to) const {
    return fit(line, from, to,
               norm_.is("secam") ? 1000 * tone(line, from, to).khz : norm_.subcarrier_hz)
        .level;
}

std::complex<double> Trace::chroma(int line, double from, double to) const {
    return fit(line, from, to, norm_.subcarrier_hz).sine;
}

Trace::Tone Trace::tone(int line, double from, double to) const {
    double best = 4350;
    for (const double step : {20.0, 1.0, 0.05}) {
        const double centre = best;
        double least = HUGE_VAL;
        for (int turn = -28; turn <= 28; ++turn) {
            if (const double error = fit(line, from, to, 1000 * (centre + (turn * step))).error;
                error < least) {
                least = error;
                best = centre + (turn * step);
            }
        }
    }
    return {best, std::abs(fit(line, from, to, 1000 * best).sine)};
}

double Trace::crossing(int line, double from, double to, double millivolts) const {
    constexpr double step = 0.01;
    const bool starts_below = at(line, from) < millivolts;
    for (int turn = 1; from + (turn * step) < to; ++turn) {
        const double us = from + (turn * step);
        if ((at(line, us) < millivolts) != starts_below) {
            return us - (step * (at(line, us) - millivolts) / (at(line, us) - at(line, us - step)));
        }
    }
    return std::nan("");
}

double degrees_of(std::complex<double> phasor) {
    return std::arg(phasor) * 180 / pi;
}

Chain painted(int lines, int frames, const std::function<Triple(std::int64_t, int, int)>& colour,
              int width) {
    const signal::Standard& standard = signal::standard_named(std::to_string(lines));
    PictureFormat format = standard.picture();
    format.width = width;
    format.depth = 16;
    format.chroma_shift_x = 0;
    Stream stream{.frames = frames, .rate = standard.rate};
    stream.set_format(format);
    return Chain::draw({stream, [colour](std::int64_t frame, int plane, int x, int y) {
                            return static_cast<int>(
                                std::lround(256 * code_of(colour(frame, x, y), plane)));
                        }});
}

Chain flat(int lines, const Triple& colour, int frames) {
    return painted(lines, frames, [colour](std::int64_t, int, int) { return colour; });
}

Triple colour_of(double red, double green, double blue) {
    const double luma = (0.299 * red) + (0.587 * green) + (0.114 * blue);
    return {luma, (blue - luma) / 1.772, (red - luma) / 1.402};
}

Chain bars(int lines, int frames) {
    return painted(lines, frames, [](std::int64_t, int x, int) { return bar_colour(x / 90, 1); });
}

Chain encoded(const Chain& pictures, const Norm& norm, const std::string& more) {
    return pictures.then(std::string("composite-encode:system=") + norm.name + more);
}

Triple codes_at(const Chain& pictures, int frame, int column, int first_row, int rows,
                int row_step) {
    const PictureFormat format = pictures.stream().picture();
    const Frame picture = pictures.frame(frame);
    Triple means{};
    constexpr int reach = 4;
    for (int plane = 0; plane < 3; ++plane) {
        const int middle = column * format.shape(plane).width / 720;
        for (int row = 0; row < rows; ++row) {
            for (int x = middle - reach; x < middle + reach; ++x) {
                means.at(plane) += code_at(picture, plane, x, first_row + (row * row_step));
            }
        }
        means.at(plane) /= (2 * reach * rows) << (format.depth - 8);
    }
    return means;
}

double bar_error(const Chain& pictures, int frame, int count) {
    double worst = 0;
    for (int bar = 0; bar < count; ++bar) {
        const Triple found = codes_at(pictures, frame, (720 * bar + 360) / count);
        for (int plane = 0; plane < 3; ++plane) {
            worst =
                std::max(worst, std::abs(found.at(plane) -
                                         code_of(bar_colour(bar, count == 8 ? 1 : 0.75), plane)));
        }
    }
    return worst;
}

std::vector<std::int16_t> codes_in(const std::string& bytes) {
    return array_from<std::int16_t>(bytes);
}

} // namespace bp::test
