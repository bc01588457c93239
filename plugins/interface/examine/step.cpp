#include "interface/examine/step.hpp"
#include "interface/plugins.hpp"

#include <fmt/core.h>

namespace bp::sdi {
namespace {

constexpr const char* step_id = "sdi-examine";
constexpr const char* faults_id = "backporch.sdi-faults/1";
constexpr const char* counts_id = "backporch.sdi-counts/1";

struct Summary {
    static constexpr const char* record_id = "backporch.sdi-summary/1";
    static constexpr std::uint32_t side_flags = BP_SIDE_OF_SAMPLES;

    std::array<ChannelFacts, audio::most_channels> channels{};
    unsigned edh_flags = 0;
};

class ExamineStep final : public Node {
public:
    explicit ExamineStep(Setup& setup) : base_(Timecode::base_for(setup.input().rate)) {
        const Stream stream = setup.input();
        const std::optional<DataFormat> data = stream.format<DataFormat>();
        if (!stream.format<PictureFormat>() && (!data || data->type.view() != ancillary_type)) {
            input_.emplace(setup);
        }
        setup.output.set_format(DataFormat{step_id});
    }

    void request(const Call& call) const override {
        call.need_frame(0, call.frame_number());
        if (has_next(call)) {
            call.need_frame(0, call.frame_number() + 1);
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Frame frame = call.input();
        Samples samples;
        Examination found = input_ ? examine_raster(call, frame, samples) : examine_packets(frame);
        NewFrame result = input_ && input_->facts.channels > 0 ? sound_frame(call, samples, found)
                                                               : call.new_frame({});
        result.set_side_bytes(faults_id, bytes_of_array(found.faults), BP_SIDE_OF_SAMPLES);
        result.set_side_bytes(counts_id, bytes_of_array(found.counts), BP_SIDE_OF_SAMPLES);
        result.set_side(Summary{found.channels, found.edh_flags});
        set_packets(result, found.packets);
        // A loss of lock is among the faults.
        keep_damage_of(frame, result);
        if (frame.side<LostLock>()) {
            result.remove_side(BP_RECORD_DAMAGE);
        }
        return result;
    }

private:
    [[nodiscard]] bool has_next(const Call& call) const {
        return input_ && call.frame_number() + 1 < input_->frames;
    }

    [[nodiscard]] Examination examine_packets(const Frame& frame) const {
        Examination found;
        for (const Packet& packet : packets_of(frame)) {
            found.add_packet(packet, base_);
        }
        return found;
    }

    [[nodiscard]] Examination examine_raster(const Call& call, const Frame& frame,
                                             Samples& samples) const {
        const Frame next = has_next(call) ? call.fetch_frame(0, call.frame_number() + 1) : Frame();
        const Raster& raster = *input_->raster;
        Examination found = examine(input_->words_of(frame),
                                    next ? input_->words_of(next) : next_lines_of(frame, raster),
                                    input_->facts.has_edh != 0, samples);
        if (const std::optional<LostLock> lost = frame.side<LostLock>()) {
            found.faults.insert(found.faults.begin(), {Fault::Kind::lock_lost, false,
                                                       static_cast<std::int16_t>(lost->line),
                                                       std::string_view(lost->to_string())});
        }
        for (int channel = input_->facts.channels; channel < audio::most_channels; ++channel) {
            if (found.channels.at(channel).is_active && found.faults.empty()) {
                call.warn(fmt::format(
                    "sound channel {} starts after the first frames, and is not decoded",
                    channel + 1));
            }
        }
        return found;
    }

    [[nodiscard]] NewFrame sound_frame(const Call& call, Samples& samples,
                                       Examination& found) const {
        const auto count =
            static_cast<int>(input_->facts.cadence.samples_of(call.frame_number()).count());
        NewFrame result =
            call.new_frame({{std::max(count, 1), input_->facts.channels, sizeof(float)}});
        std::optional<int> odd_channel;
        for (int channel = 0; channel < input_->facts.channels; ++channel) {
            std::vector<std::int32_t>& own = samples.at(channel);
            const bool is_expected = bits_of(input_->facts.sent_channels, channel, 1) != 0;
            odd_channel =
                !odd_channel && is_expected && std::ssize(own) != count ? channel : odd_channel;
            // Silence in place of lost packets keeps the rest on time.
            if (const int gap = found.channels.at(channel).first_gap;
                gap >= 0 && std::ssize(own) < count) {
                own.insert(own.begin() + gap, count - own.size(), 0);
            }
            const std::span<float> levels = result.write_channel(channel);
            for (std::size_t index = 0; index < levels.size(); ++index) {
                levels[index] = index < own.size() ? static_cast<float>(own[index]) * 0x1p-23F : 0;
            }
        }
        if (odd_channel) {
            found.add_fault(Fault::Kind::audio, 0,
                            fmt::format("channel {} has {} samples, not {}", *odd_channel + 1,
                                        found.channels.at(*odd_channel).samples, count));
        }
        return result;
    }

    int base_;
    std::optional<RasterInput> input_;
};

} // namespace

Examinations::Examinations(const Setup& setup) : input_(setup.add_input(step_id)) {}

Examination Examinations::at(const Call& call, std::int64_t frame) const {
    const Frame found = call.fetch_frame(input_, frame);
    const Summary summary = found.side<Summary>().value_or(Summary{});
    return {array_from<Fault>(found.side_bytes(faults_id).value_or("")), packets_of(found),
            array_from<PacketCount>(found.side_bytes(counts_id).value_or("")), summary.channels,
            summary.edh_flags};
}

PluginPtr examine_step() {
    return define<ExamineStep>(
        {.id = step_id,
         .title = "Examine a raster",
         .summary =
             "Checks every word and finds the packets, for the SDI decoder, meter and scopes.",
         .flags = BP_AUXILIARY});
}

} // namespace bp::sdi
