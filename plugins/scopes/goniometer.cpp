// The goniometer: two sound channels against each other, with their correlation underneath.
#include "scopes/marks.hpp"
#include "scopes/scatter.hpp"
#include "scopes/scopes.hpp"
#include "signal/decibels.hpp"
#include "signal/sound_levels.hpp"

namespace bp::scopes {
namespace {

constexpr Parameter left_parameter{.id = "left",
                                   .type = Type::integer,
                                   .label = "Left",
                                   .fallback = "1",
                                   .minimum = 1,
                                   .maximum = 16,
                                   .help = "The channel that leans to the left."};
constexpr Parameter right_parameter{.id = "right",
                                    .type = Type::integer,
                                    .label = "Right",
                                    .fallback = "2",
                                    .minimum = 1,
                                    .maximum = 16,
                                    .help = "The channel that leans to the right."};
constexpr Parameter sound_gain_parameter{
    .id = "gain",
    .label = "Gain",
    .unit = "dB",
    .fallback = "12",
    .minimum = 0,
    .maximum = 48,
    .help = "A level this far below full scale reaches the frame."};

constexpr int side_cells = 400;
constexpr int bar_cells = 201;
constexpr int bar_rows = 16;
constexpr double bar_bottom = -1.2;
constexpr double bar_top = -1.12;

std::vector<PlotMark> graticule() {
    std::vector<PlotMark> marks = outline(Weight::major, {{0, 1}, {1, 0}, {0, -1}, {-1, 0}});
    for (const auto& [x, y, name] :
         {std::tuple(0.0, 1.0, "M"), {1, 0, "S"}, {-0.5, 0.5, "L"}, {0.5, 0.5, "R"}}) {
        marks.push_back({Shape::line, Weight::minor, -x, -y, x, y});
        const double beyond = 1 + (0.1 / std::hypot(x, y));
        marks.push_back(words_at(Shape::label, Weight::major, x * beyond, y * beyond, name));
    }
    marks.push_back({Shape::box, Weight::major, -1, bar_bottom, 1, bar_top});
    marks.push_back({Shape::line, Weight::major, 0, bar_bottom, 0, bar_top + 0.04});
    for (const auto& [x, text] : {std::pair(-1, "−1"), {0, "correlation"}, {1, "+1"}}) {
        marks.push_back(words_at(Shape::x_tick, Weight::major, x, 0, text));
    }
    return marks;
}

class Goniometer final : public Node {
public:
    explicit Goniometer(Setup& setup)
        : stream_(setup.input()), left_(channel_of(setup, left_parameter)),
          right_(channel_of(setup, right_parameter)),
          gain_(static_cast<float>(signal::amplitude_of(setup.number(sound_gain_parameter)))) {
        const std::string caption =
            fmt::format("Channels {} and {} · frame at {} dBFS", left_ + 1, right_ + 1,
                        number_text(-std::round(setup.number(sound_gain_parameter))));
        plot_ = {{{-1.2, 1.2}, {bar_bottom, 1.2}, 1, 0, std::string_view(caption)},
                 {{-1, -1, 1, 1, 3 / setup.number(intensity_parameter), phosphor},
                  {-1, bar_bottom, 0, bar_top, 1.5, 0xF26D66},
                  {0, bar_bottom, 1, bar_top, 1.5, 0x55C58A}},
                 graticule()};
        setup.output.set_format(DataFormat{BP_DATA_PLOT});
    }

    void request(const Call& call) const override { call.need_sound(0, samples_for(call)); }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame sound = call.fetch_sound(0, samples_for(call));
        NewFrame frame = call.new_frame(
            {{side_cells, side_cells, 2}, {bar_cells, bar_rows, 2}, {bar_cells, bar_rows, 2}});
        const std::vector<Cells> layers = emptied_layers(frame);
        const std::span<const float> left = sound.channel(left_);
        const std::span<const float> right = sound.channel(right_);
        for (std::size_t index = 1; index < left.size(); ++index) {
            join(place_of(left[index - 1], right[index - 1]), place_of(left[index], right[index]),
                 std::numeric_limits<std::uint16_t>::max(), layers[0], 0);
        }
        if (const auto correlation = signal::correlation_of(left, right)) {
            const auto length =
                std::clamp<long>(std::lround(std::abs(*correlation) * bar_cells), 1, bar_cells);
            for (int y = 0; y < bar_rows; ++y) {
                std::ranges::fill(*correlation < 0 ? layers[1].row(y).last(length)
                                                   : layers[2].row(y).first(length),
                                  1);
            }
        }
        plot_.attach_to(frame);
        return frame;
    }

private:
    static int channel_of(const Setup& setup, const Parameter& parameter) {
        const auto sound = setup.input().sound;
        if (!sound) {
            throw Refusal("it needs sound, and its input has none");
        }
        if (setup.integer(parameter) > sound->channels) {
            throw Refusal(fmt::format("{}: there is no channel {}, as the sound has {}",
                                      parameter.id, setup.integer(parameter), sound->channels));
        }
        return static_cast<int>(setup.integer(parameter)) - 1;
    }

    /// Those of the frame, but at most a second's.
    [[nodiscard]] Span samples_for(const Call& call) const {
        const int rate = stream_.sound->rate;
        const std::int64_t first = (stream_.time_of(call.frame_number()) * rate).round();
        return {first, std::clamp((stream_.time_of(call.frame_number() + 1) * rate).round(),
                                  first + 2, first + 2 + rate)};
    }

    /// What is too loud stays on the frame.
    [[nodiscard]] Place place_of(float left, float right) const {
        const auto held = [this](float sample) {
            return std::isnan(sample) ? 0 : std::clamp(sample * gain_, -1.0F, 1.0F);
        };
        constexpr float scale = side_cells / 4.0F;
        return {(2 + held(right) - held(left)) * scale, (2 + held(right) + held(left)) * scale};
    }

    Stream stream_;
    int left_;
    int right_;
    float gain_;
    Plot plot_;
};

} // namespace

PluginPtr goniometer_scope() {
    return define<Goniometer>(
        {.id = "goniometer",
         .kind = BP_KIND_SCOPE,
         .title = "Goniometer",
         .summary = "The stereo image of two sound channels, and their correlation.",
         .flags = BP_OF_SOUND,
         .parameters = {left_parameter, right_parameter, sound_gain_parameter,
                        intensity_parameter}});
}

} // namespace bp::scopes
