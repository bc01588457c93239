// Colour bars: ITU-R BT.471, SMPTE EG 1, EIA and SMPTE RP 219.
#include "base/text.hpp"
#include "patterns/bands.hpp"
#include "patterns/sources.hpp"
#include "patterns/test_signal.hpp"

namespace bp::patterns {
namespace {

constexpr Parameter bars_parameter{
    .id = "type",
    .type = Type::text,
    .label = "Type",
    .fallback = "100/0/75/0",
    .choices = "100/0/75/0|100/0/100/0|75/0/75/0|100/0/100/25|75/7.5/75/7.5|smpte|eia|rp219|"
               "rp219-75|rp219-i|rp219-iq",
    .help =
        "smpte, eia, rp219, or any BT.471 name: the percent levels of the white bar, the "
        "black bar, and the highest and lowest of R, G and B in the coloured bars. "
        "rp219 has 100% white under its grey bar; its variants have 75% white, +I, or -I and +Q."};

/// For the colours of RP 219 that are known by their 10-bit codes.
Triple from_codes(const Triple& codes) {
    return signal::rgb_to_codes({.matrix = Matrix::bt709}).inverse()(codes);
}

std::vector<Patch> bars_at_75() {
    return seven_bars(0.75, 0.75, 0);
}

/// -I, white and +Q. The two colours are 40 IRE peak to peak once encoded, so they are larger in
/// 525 lines, where the encoder shrinks the picture to make room for set-up.
std::vector<Patch> i_white_q(const Video& video) {
    const double amplitude = video.has_525_lines() ? 0.2 / room_after_setup : 0.2;
    return {{1.25, with_subcarrier(Matrix::bt601, 0, amplitude, 303)},
            {1.25, white},
            {1.25, with_subcarrier(Matrix::bt601, 0, amplitude, 33)}};
}

std::vector<Band> eia_bars(const Video& video) {
    std::vector<Patch> bottom = i_white_q(video);
    bottom.push_back({3.25, black});
    return {{3, bars_at_75()}, {1, bottom}};
}

std::vector<Band> smpte_bars(const Video& video) {
    const std::vector<Patch> top = bars_at_75();
    const Patch gap{1, black};
    const std::vector<Patch> middle{top[6], gap, top[4], gap, top[2], gap, top[0]};
    std::vector<Patch> bottom = i_white_q(video);
    bottom.insert(
        bottom.end(),
        {{1.25, black}, {1.0 / 3, grey(-0.04)}, {1.0 / 3, black}, {1.0 / 3, grey(0.04)}, gap});
    return {{8, top}, {1, middle}, {3, bottom}};
}

/// The standard leaves a choice of two patches, one above the other, under the grey bar.
std::vector<Band> rp219_bars(const Triple& upper, const Triple& lower) {
    const auto between = [](Triple left, std::vector<Patch> centre, Triple right) {
        constexpr double side_width = 7.0 / 6;
        centre.insert(centre.begin(), {side_width, left});
        centre.push_back({side_width, right});
        return centre;
    };
    const std::vector<Patch> pluge{{1.5, black},     {2, white},
                                   {5.0 / 6, black}, {1.0 / 3, grey(-0.02)},
                                   {1.0 / 3, black}, {1.0 / 3, grey(0.02)},
                                   {1.0 / 3, black}, {1.0 / 3, grey(0.04)},
                                   {1, black}};
    return {{7, between(grey(0.4), bars_at_75(), grey(0.4))},
            {1, between({0, 1, 1}, {{1, upper}, {6, grey(0.75)}}, {0, 0, 1})},
            {1, between({1, 1, 0}, {{1, lower}, {5, black, white}, {1, white}}, {1, 0, 0})},
            {3, between(grey(0.15), pluge, grey(0.15))}};
}

/// The four levels of a name such as 100/0/75/0 or 100.0.75.0, from 0 to 1.
std::vector<double> bt471_levels(const std::string& name) {
    const char separator = name.find('/') == std::string::npos ? '.' : '/';
    const std::vector<std::string> parts = base::split(name, separator);
    std::vector<double> levels;
    for (const std::string& part : parts) {
        if (const auto percent = base::parse_number(base::trimmed(part))) {
            levels.push_back(*percent / 100);
        }
    }
    if (parts.size() != 4 || levels.size() != 4) {
        throw Refusal("there are no bars of type '" + name + "'" +
                      base::did_you_mean(name, base::split(bars_parameter.choices, '|')) +
                      " Use smpte, eia, rp219, or four levels such as 100/0/75/0.");
    }
    if (std::ranges::min(levels) < 0 || std::ranges::max(levels) > 1) {
        throw Refusal("the levels of bars '" + name + "' must be from 0 to 100 percent");
    }
    if (levels[0] < levels[1] || levels[2] < levels[3]) {
        throw Refusal("the levels of bars '" + name +
                      "' are out of order: they are white, black, highest and lowest");
    }
    return levels;
}

std::vector<Band> bars_named(const std::string& type, const Video& video) {
    const std::string name = base::lower_case(base::trimmed(type));
    if (name == "smpte") {
        return smpte_bars(video);
    }
    if (name == "eia") {
        return eia_bars(video);
    }
    if (name == "rp219" || name == "rp219-75") {
        return rp219_bars(name == "rp219" ? white : grey(0.75), black);
    }
    if (name == "rp219-i") {
        return rp219_bars(from_codes({245, 412, 629}), black);
    }
    if (name == "rp219-iq") {
        return rp219_bars(from_codes({244, 612, 395}), from_codes({141, 697, 606}));
    }
    const std::vector<double> levels = bt471_levels(name);
    std::vector<Patch> patches = seven_bars(levels[0], levels[2], levels[3]);
    patches.push_back({1, grey(levels[1])});
    return {{1, patches}};
}

PicturePtr chosen_bars(const Setup& setup, const Video& video) {
    return banded_picture(bars_named(setup.text(bars_parameter), video), video.format);
}

class Bars final : public TestSignal {
public:
    explicit Bars(Setup& setup) : TestSignal(setup, chosen_bars, LineUp::Kind::tone) {}
};

} // namespace

PluginPtr bars_source() {
    return define<Bars>({.id = "bars",
                         .kind = BP_KIND_SOURCE,
                         .title = "Colour bars",
                         .summary = "Colour bars with line-up tone, in any standard.",
                         .parameters = test_signal_parameters({bars_parameter})});
}

} // namespace bp::patterns
