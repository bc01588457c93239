// Writes fields for the tools of ld-decode and vhs-decode.
#include "composite/files/tbc_notes.hpp"
#include "composite/files/writing.hpp"
#include "composite/plugins.hpp"

#include "analogue/burst.hpp"
#include "base/files.hpp"

#include <fmt/core.h>

namespace bp::composite {
namespace {

constexpr Parameter lock_parameter{
    .id = "lock",
    .type = Type::choice,
    .label = "PAL sampling",
    .fallback = "line",
    .choices = "line|subcarrier",
    .help = "Captures have 1135 samples a line. Locked to the subcarrier, nothing is resampled."};

class TbcSink final : public Consumer {
public:
    explicit TbcSink(const Setup& setup)
        : input_(setup), system_(*input_.system), source_(input_to_write(setup, input_, "TBC")),
          json_path_(setup.path() + ".json") {
        if (system_.name == "pal-n" || system_.name == "ntsc-4.43") {
            throw Refusal(fmt::format("TBC has no form for {}; write a .cvbs", system_.title));
        }
        const Scanning& scanning = input_.scanning();
        const bool can_choose = system_.frame_samples % scanning.lines != 0;
        notes_ = {.system = &system_,
                  .width = system_.row_samples(),
                  .height = (scanning.lines + 1) / 2,
                  .is_subcarrier_locked = can_choose ? setup.text(lock_parameter) == "subcarrier"
                                                     : scanning.lines == 525,
                  .is_widescreen = is_wide(input_),
                  .has_chroma_file = input_.format.runs == 2,
                  .codes = tbc::Codes::usual(scanning, input_.levels().black > 0)};
        // ld-chroma-decoder takes NTSC's phase from the column, so 0H must be at 1 + 33/90.
        lead_ = scanning.lines == 525 ? 1 : (notes_.is_subcarrier_locked ? 10 : 0);
        files_.at(0).emplace(setup.path());
        if (input_.format.runs == 2) {
            files_.at(1).emplace(tbc::chroma_path(setup.path()));
        }
    }

    void consume(const Call& call) override {
        const Frame frame = call.input(source_);
        const Signal signal(frame, input_.scanning());
        bool clips = write(signal.luma, notes_.codes.blanking, *files_[0]);
        if (signal.is_split()) {
            clips = write(signal.chroma, tbc::chroma_zero, *files_[1]) || clips;
        }
        if (clips) {
            call.warn("the signal goes beyond the codes of TBC, and is clipped there");
        }
        const std::int64_t place =
            (input_.format.first_in_sequence + call.frame_number()) % system_.sequence_frames;
        if (system_.colour == Colour::ntsc && call.frame_number() == 0) {
            check_phase(call, signal, place);
        }
        for (const int field : {0, 1}) {
            notes_.fields.push_back(
                {.is_first = field == 0, .phase = static_cast<int>(2 * place) + field + 1});
        }
    }

    void drain(const Call& /*call*/) override {
        for (std::optional<base::OutputFile>& file : files_) {
            if (file) {
                file->close();
            }
        }
        base::OutputFile json(json_path_);
        json.write(tbc::format_notes(notes_, is_resampled() ? 0 : lead_ + system_.origin));
        json.close();
    }

private:
    [[nodiscard]] bool is_resampled() const {
        return notes_.frame_samples() != system_.frame_samples;
    }

    void check_phase(const Call& call, const Signal& signal, std::int64_t place) const {
        const Subcarrier subcarrier =
            find_subcarrier(signal.chroma, Sync::nominal(system_, system_.frame_samples), system_);
        const ColourFrame found = colour_frame_of(subcarrier, system_);
        if (subcarrier.burst_millivolts > 0 &&
            (found.place != place || std::abs(found.sch_degrees) > 3)) {
            call.warn("its SC/H phase is not 0, so ld-chroma-decoder will need --ntsc-phase-comp");
        }
    }

    /// True if it had to clip. What follows the frame's last sample is the start of its first line.
    bool write(const Run& run, double zero_code, const base::OutputFile& file) {
        const auto zero = static_cast<float>(zero_code + 0.5);
        const auto gain =
            static_cast<float>((notes_.codes.white - notes_.codes.blanking) / system_.levels.white);
        codes_.clear();
        Row in(notes_.width + 1);
        std::vector<float> out(notes_.width);
        int clipped = 0;
        for (int row = 0; row < 2 * notes_.height; ++row) {
            if (is_resampled()) {
                const double start = system_.start_of(row + 1);
                run.read(std::llround(std::floor(start)), in);
                filter_.run(in.data(), start - std::floor(start),
                            system_.line_samples() / notes_.width, out);
            } else {
                run.read((row * notes_.width) - lead_, out);
            }
            for (const float millivolts : out) {
                const float code = zero + (millivolts * gain);
                clipped += code < 0 || code > 65536 ? 1 : 0;
                codes_.push_back(static_cast<std::uint16_t>(std::clamp(code, 0.0F, 65535.0F)));
            }
        }
        file.write(bytes_of_array(codes_));
        return clipped > 0;
    }

    Input input_;
    const System& system_;
    int source_;
    std::string json_path_;
    tbc::Notes notes_;
    /// The columns before a frame's first sample.
    int lead_ = 0;
    Interpolator filter_ = Interpolator::sinc(24);
    std::vector<std::uint16_t> codes_;
    std::array<std::optional<base::OutputFile>, 2> files_;
};

} // namespace

PluginPtr tbc_sink() {
    return define<TbcSink>({.id = "tbc",
                            .kind = BP_KIND_SINK,
                            .title = "TBC writer",
                            .summary = "Writes composite or Y/C fields, with their JSON, for the "
                                       "tools of ld-decode and vhs-decode.",
                            .extensions = "tbc",
                            .flags = BP_USES_PATH,
                            .parameters = {lock_parameter}});
}

} // namespace bp::composite
