// The `deghost` step, and the one that reads each frame's GCR for it.
#include "its/deghost/canceller.hpp"
#include "its/line_reader.hpp"
#include "its/measure/observer.hpp"
#include "its/plugins.hpp"
#include "signal/decibels.hpp"
#include "signal/median.hpp"

#include <fmt/core.h>

namespace bp::its {
namespace {

constexpr const char* reader_id = "gcr-reader";
constexpr const char* windows_record = "backporch.gcr-windows/1";

constexpr Parameter frames_parameter{
    .id = "average",
    .type = Type::integer,
    .label = "Average",
    .unit = "frames",
    .fallback = "8",
    .minimum = 2,
    .maximum = 128,
    .help = "Around each frame. More find weaker echoes in noise, and fewer follow moving ones."};

class GcrReader final : public Node {
public:
    explicit GcrReader(Setup& setup)
        : input_(setup), reader_(input_.samples_per_us(), 8), finder_(Gcr::of(input_.scanning())),
          lines_(interval_lines(input_.scanning())) {
        setup.output.set_format(DataFormat{reader_id});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        const analogue::Signal luma(analogue::Signal(frame, input_.scanning()).luma);
        const analogue::Sync sync = find_sync(luma.luma, *input_.system);
        const std::vector<Placing> placings = placings_of(sync, input_.scanning());
        std::vector<GcrWindow> windows;
        for (const int line : lines_) {
            // Strong echoes upset sync from line to line, but the pace stays that of the frame.
            Placing placing = placings[line - 1];
            placing.samples_per_us = sync.is_found ? pace_of(sync) : input_.samples_per_us();
            GcrWindow window;
            reader_.read(luma, placing, GcrWindow::time.from, GcrWindow::per_us, window.samples);
            if (const std::optional<Sighting> seen = finder_.sight(window)) {
                reader_.read(luma, placing, GcrWindow::time.from + seen->delay_us,
                             GcrWindow::per_us, window.samples);
                for (float& sample : window.samples) {
                    // The porch has echoes of the chirp on it, so it is no guide to the level.
                    sample += static_cast<float>(placing.blanking);
                }
                window.sign = seen->sign;
                windows.push_back(window);
            }
        }
        NewFrame result = call.new_frame({});
        result.set_side_bytes(windows_record, bytes_of_array(windows), BP_SIDE_OF_SAMPLES);
        return result;
    }

private:
    /// From the first field's lines to the same ones of the second.
    [[nodiscard]] double pace_of(const analogue::Sync& sync) const {
        const int apart = input_.scanning().lines / 2;
        std::vector<double> lengths(apart);
        for (int line = 1; line <= apart; ++line) {
            lengths[line - 1] = (sync[line + apart].start - sync[line].start) / apart;
        }
        const double pace = signal::median_of(lengths) / input_.scanning().line_us();
        return std::abs((pace / input_.samples_per_us()) - 1) < 0.02 ? pace
                                                                     : input_.samples_per_us();
    }

    analogue::Input input_;
    LineReader reader_;
    PathFinder finder_;
    std::vector<int> lines_;
};

/// The means of the windows of each sign.
class SignedMean {
public:
    void add(const GcrWindow& window) {
        const std::size_t side = window.sign > 0 ? 0 : 1;
        std::ranges::transform(sums_.at(side), window.samples, sums_.at(side).begin(), std::plus());
        ++counts_.at(side);
    }

    [[nodiscard]] bool is_empty() const { return counts_[0] + counts_[1] == 0; }
    [[nodiscard]] bool has_both_signs() const { return counts_[0] > 0 && counts_[1] > 0; }

    /// What changes sign: the chirp and its echoes, without pedestal or sync.
    [[nodiscard]] std::vector<float> chirps() const {
        std::vector<float> half(GcrWindow::size);
        for (std::size_t x = 0; x < half.size(); ++x) {
            half[x] = ((sums_[0][x] / counts_[0]) - (sums_[1][x] / counts_[1])) / 2;
        }
        return half;
    }

private:
    std::array<std::array<float, GcrWindow::size>, 2> sums_{};
    std::array<float, 2> counts_{};
};

class Deghost final : public Node {
public:
    explicit Deghost(const Setup& setup)
        : input_(setup), finder_(Gcr::of(input_.scanning())), frames_(setup.input().frames),
          average_(setup.integer(frames_parameter)), windows_(setup.add_input(reader_id)) {}

    void request(const Call& call) const override {
        const Span learnt = learning_frames(call);
        for (std::int64_t frame = learnt.first; frame < learnt.end; ++frame) {
            call.need_frame(windows_, frame);
        }
        for (const int offset : {0, -1, 1}) {
            call.need_frame(0, neighbour(call, offset));
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::array frames{call.fetch_frame(0, neighbour(call, -1)), call.input(),
                                call.fetch_frame(0, neighbour(call, 1))};
        const std::vector<Path> paths = learn(call);
        call.publish("Echoes", std::max(static_cast<double>(paths.size()) - 1, 0.0));
        if (paths.size() < 2) {
            return frames[1];
        }
        call.publish("Strongest echo", signal::decibels_of(std::abs(paths[1].gain / paths[0].gain)),
                     "dB");
        call.publish("Its delay", paths[1].delay_us - paths[0].delay_us, "µs");
        const Canceller canceller(paths, input_.samples_per_us());
        if (canceller.is_capped()) {
            call.warn("some frequencies have lost more than 12 dB, and are not restored in full");
        }
        NewFrame result = call.new_frame(input_.format.shapes());
        for (int run = 0; run < result.plane_count(); ++run) {
            const auto run_of = [&](const Frame& frame) {
                return analogue::Run(frame.plane<std::int16_t>(run).row(0), input_.scanning());
            };
            if (canceller.run(call, {run_of(frames[0]), run_of(frames[1]), run_of(frames[2])},
                              result.write<std::int16_t>(run).data)) {
                call.warn(analogue::clipping_warning);
            }
        }
        return result;
    }

private:
    [[nodiscard]] std::int64_t neighbour(const Call& call, int offset) const {
        return std::clamp<std::int64_t>(call.frame_number() + offset, 0, frames_ - 1);
    }

    [[nodiscard]] Span learning_frames(const Call& call) const {
        return frames_until(call.frame_number() + (average_ / 2), average_, frames_);
    }

    [[nodiscard]] std::vector<Path> learn(const Call& call) const {
        SignedMean mean;
        const Span learnt = learning_frames(call);
        for (std::int64_t number = learnt.first; number < learnt.end; ++number) {
            const Frame frame = call.fetch_frame(windows_, number);
            for (const GcrWindow& window :
                 array_from<GcrWindow>(frame.side_bytes(windows_record).value_or(""))) {
                mean.add(window);
            }
        }
        if (!mean.has_both_signs()) {
            call.warn(
                mean.is_empty()
                    ? "no GCR is found, so frames are left as they are; the step gcr inserts it"
                    : "the GCR is found with one sign only, so frames are left as they are; "
                      "it takes two frames to learn from");
            return {};
        }
        return finder_.find(mean.chirps());
    }

    analogue::Input input_;
    PathFinder finder_;
    std::int64_t frames_;
    std::int64_t average_;
    int windows_;
};

} // namespace

PluginPtr gcr_reader_step() {
    return define<GcrReader>({.id = reader_id,
                              .title = "GCR reader",
                              .summary = "Reads each frame's GCR for deghost.",
                              .flags = BP_AUXILIARY});
}

PluginPtr deghost_step() {
    return define<Deghost>(
        {.id = "deghost",
         .title = "Ghost canceller",
         .summary = "Learns a composite signal's echoes from its GCR line, and cancels them.",
         .parameters = {frames_parameter}});
}

} // namespace bp::its
