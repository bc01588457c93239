// The `mpeg2` meter: a stream's pictures and groups, against its buffer and its level.
#include "base/text.hpp"
#include "mpeg2/buffer.hpp"
#include "mpeg2/conformance.hpp"
#include "mpeg2/plugins.hpp"
#include "signal/graticule.hpp"

#include <fmt/core.h>

#include <numeric>

namespace bp::mpeg2 {
namespace {

constexpr const char* underflow_event = "buffer-underflow";
constexpr const char* overflow_event = "buffer-overflow";
constexpr const char* level_event = "level";

constexpr double nothing = std::numeric_limits<double>::quiet_NaN();

/// The commonest run of letters from an I up to the next; the last, which may be cut, only if it
/// is alone.
std::string usual_group(std::string_view types) {
    std::map<std::string_view, int> counts;
    std::size_t start = types.find('I');
    while (start != std::string_view::npos) {
        const std::size_t next = types.find('I', start + 1);
        if (next != std::string_view::npos || counts.empty()) {
            ++counts[types.substr(start, next - start)];
        }
        start = next;
    }
    const auto usual = std::ranges::max_element(
        counts, {}, [](const auto& each) { return std::pair(each.second, each.first.size()); });
    return usual == counts.end() ? "" : std::string(usual->first);
}

int most_b_frames(std::string_view types) {
    int most = 0;
    int run = 0;
    for (const char letter : types) {
        run = letter == 'B' ? run + 1 : 0;
        most = std::max(most, run);
    }
    return most;
}

/// Frames in a row that have one fault of the buffer.
class Run {
public:
    Run(const char* type, const char* words) : type_(type), words_(words) {}

    /// `bits` is by how much this frame fails, if it does.
    void follow(const Call& call, double bits) {
        if (bits <= 0) {
            end(call);
            return;
        }
        const std::int64_t frame = call.frame_number();
        if (!open_) {
            open_ = {
                .type = type_, .frames = {frame, frame}, .unit = "kbit", .scope = "mpeg2-buffer"};
        }
        open_->frames.end = frame + 1;
        if (bits / 1000 > open_->worst.value_or(0)) {
            open_->worst = bits / 1000;
            open_->worst_frame = frame;
            open_->detail = fmt::format("{}, by {}", words_, size_words(bits));
        }
    }

    void end(const Call& call) {
        if (const auto event = std::exchange(open_, std::nullopt)) {
            call.report(*event);
        }
    }

private:
    const char* type_;
    const char* words_;
    std::optional<Event> open_;
};

class Meter final : public Consumer {
public:
    explicit Meter(const Setup& setup) {
        const Stream stream = setup.input();
        std::ignore = stream.picture();
        // A graph's scale is fixed by its first point. No legal picture is larger than the buffer.
        constexpr int looks = 4;
        std::int64_t largest_bits = 1;
        const char* obstacle = needs_mpeg2;
        for (int look = 0; look <= looks; ++look) {
            setup.need_frame(0, (stream.frames - 1) * look / looks);
        }
        for (int look = 0; look <= looks; ++look) {
            const Frame frame = setup.fetch_frame(0, (stream.frames - 1) * look / looks);
            const Coding coding(frame);
            obstacle = obstacle == nullptr ? nullptr : coding.obstacle;
            for (const Summary& each : coding.coded.neighbours) {
                largest_bits = std::max(largest_bits, std::int64_t{each.bytes} * 10);
            }
            const Level* level = level_of(coding.sequence);
            largest_bits = std::max(largest_bits, level != nullptr ? level->buffer_bits : 0);
        }
        if (obstacle != nullptr) {
            const char* advice = obstacle == needs_mpeg2 ? "; add the step codec" : "";
            throw Refusal(base::lower_case({obstacle, 1}) + (obstacle + 1) + advice);
        }
        const double kilobits = static_cast<double>(largest_bits) / 1000;
        const double step = signal::round_step(kilobits);
        top_kilobits_ = std::ceil(kilobits / step) * step;
    }

    void consume(const Call& call) override {
        const Frame frame = call.input();
        const Coding coding(frame);
        const Summary summary = coding.summary();
        const bool is_known = coding.obstacle == nullptr;
        types_ += is_known ? letter_of(summary.type) : '-';
        bytes_.push_back(is_known ? summary.bytes : 0);
        // Even a graph without a point is named, which keeps them in order.
        for (const PictureType type : picture_types) {
            const double kilobits =
                is_known && type == summary.type ? summary.bytes * 8.0 / 1000 : nothing;
            call.report(Graph{name_of(type), "kbit", 0, top_kilobits_}, kilobits, kilobits);
        }
        follow_buffer(call, coding);
        if (!is_known) {
            call.warn(
                "some frames are not MPEG-2, or a step has changed them; those are not measured");
            return;
        }
        follow_headers(call, coding);
        follow_macroblocks(call, coding);
    }

    void drain(const Call& call) override {
        underflows_.end(call);
        overflows_.end(call);
        report_sequence(call);
        report_pictures(call);
        check_mean_rate(call);
        const auto check = [&](const char* id, const char* title, const std::string& limit,
                               const char* obstacle) {
            call.report(obstacle == nullptr
                            ? Check{id, title, Check::Outcome::passed, limit}
                            : Check{id, title, Check::Outcome::not_run, limit, obstacle});
        };
        const char* unmodelled = has_buffer_ ? nullptr : "the stream states no bit rate";
        check(underflow_event, "Buffer underflow", "every picture in time",
              sequence_.low_delay && has_buffer_ ? "with low delay, pictures may be late"
                                                 : unmodelled);
        check(overflow_event, "Buffer overflow", "within the buffer's size", unmodelled);
        check(level_event, "Profile and level", level_name(sequence_),
              level_of(sequence_) == nullptr ? "its bounds are not known" : nullptr);
    }

private:
    void follow_buffer(const Call& call, const Coding& coding) {
        const Channel channel = Channel::of(coding.sequence);
        const Summary summary = coding.summary();
        const bool is_known = channel.bitrate > 0 && summary.buffer_bits >= 0;
        const auto before = static_cast<double>(summary.buffer_bits);
        underflows_.follow(call,
                           is_known ? shortfall(channel, summary, coding.is_field_pair()) : 0);
        overflows_.follow(call, is_known ? before - channel.buffer_bits : 0);
        const double percent = is_known ? 100 / channel.buffer_bits : nothing;
        const double high = before * percent;
        const double low = std::max(before - (8.0 * summary.bytes), 0.0) * percent;
        call.report(Graph{"Buffer", "%", 0, 100}, low, high);
        emptiest_ = std::fmin(emptiest_, low);
        fullest_ = std::fmax(fullest_, high);
        has_buffer_ = has_buffer_ || is_known;
    }

    void follow_headers(const Call& call, const Coding& coding) {
        const Sequence& sequence = coding.sequence;
        if (!sequence_.is_mpeg2) {
            sequence_ = sequence;
        } else if (sequence.profile_and_level != sequence_.profile_and_level ||
                   sequence.bitrate != sequence_.bitrate) {
            call.note("its level or bit rate changes; those of the first frame are given");
            has_changed_ = true;
        }
        const std::int64_t number = call.frame_number();
        for (const std::string& fault : level_faults(coding)) {
            call.report(Event{.type = level_event,
                              .frames = {number, number + 1},
                              .detail = fault,
                              .scope = "mpeg2"});
        }
        if (const std::optional<Group>& group = coding.headers.group) {
            ++(group->is_closed ? closed_groups_ : open_groups_);
        }
        measured_ = {measured_.count() == 0 ? number : measured_.first, number + 1};
        double frames = 1;
        if (!coding.headers.pictures.empty() && !coding.is_field_pair()) {
            const Picture& picture = coding.headers.pictures[0];
            frames =
                showings_of(picture, sequence.is_progressive) / (sequence.is_progressive ? 1 : 2.0);
        }
        seconds_ += sequence.frame_rate == 0 ? nothing : frames / sequence.frame_rate.to_double();
    }

    void follow_macroblocks(const Call& call, const Coding& coding) {
        lost_pictures_ += coding.headers.pictures.empty() ? 1 : 0;
        if (coding.macroblock_obstacle() != nullptr) {
            return;
        }
        for (const Picture& picture : coding.headers.pictures) {
            const Macroblocks macroblocks = read_macroblocks(coding.sequence, picture);
            damaged_macroblocks_ +=
                std::ranges::count(macroblocks.all, false, &Macroblock::is_whole);
            if (const auto mean = macroblocks.mean_quantiser()) {
                call.report(Graph{"Quantiser", "", 0, 112}, *mean, *mean);
                quantiser_sum_ += *mean;
                ++quantiser_count_;
            }
        }
    }

    [[nodiscard]] double all_bits() const {
        return 8 * std::accumulate(bytes_.begin(), bytes_.end(), 0.0);
    }

    /// A stream that states no rate is still bound by that of its level.
    void check_mean_rate(const Call& call) const {
        const Level* level = level_of(sequence_);
        if (level == nullptr || sequence_.states_rate() || has_changed_) {
            return;
        }
        const auto most = static_cast<double>(level->bitrate);
        if (all_bits() > (most * seconds_) + static_cast<double>(level->buffer_bits)) {
            call.report(Event{.type = level_event,
                              .frames = measured_,
                              .detail = fmt::format(
                                  "a mean of {:.1f} Mbit/s is beyond the {} of {}",
                                  all_bits() / seconds_ / 1e6, bitrate_words(most), level->name),
                              .scope = "mpeg2-sizes"});
        }
    }

    void report_sequence(const Call& call) const {
        const bool is_stated = sequence_.states_rate();
        call.report("profile_level", level_name(sequence_));
        call.report("chroma", chroma_words(sequence_));
        call.report("bitrate_mbps", std::round(all_bits() / seconds_) / 1e6);
        call.report("stated_bitrate_mbps",
                    is_stated ? static_cast<double>(sequence_.bitrate) / 1e6 : nothing);
        call.report("buffer_kbit",
                    is_stated ? static_cast<double>(sequence_.buffer_bits) / 1000 : nothing);
        call.report("buffer_min_pct", emptiest_);
        call.report("buffer_max_pct", fullest_);
    }

    void report_pictures(const Call& call) const {
        const std::string group = usual_group(types_);
        call.report("gop_structure", group);
        call.report("gop_length", group.empty() ? nothing : static_cast<double>(group.size()));
        call.report("b_frames", most_b_frames(types_));
        call.report("closed_gops", closed_groups_);
        call.report("open_gops", open_groups_);
        for (const PictureType type : picture_types) {
            double count = 0;
            double bytes = 0;
            for (std::size_t index = 0; index < types_.size(); ++index) {
                count += types_[index] == letter_of(type) ? 1 : 0;
                bytes += types_[index] == letter_of(type) ? bytes_[index] : 0;
            }
            const std::string letter = base::lower_case(name_of(type));
            call.report((letter + "_pictures").c_str(), count);
            call.report((letter + "_mean_kbit").c_str(),
                        count > 0 ? bytes * 8 / 1000 / count : nothing);
        }
        call.report("mean_quantiser",
                    quantiser_count_ > 0 ? quantiser_sum_ / quantiser_count_ : nothing);
        call.report("lost_pictures", lost_pictures_);
        call.report("damaged_macroblocks", static_cast<double>(damaged_macroblocks_));
        call.report("picture_types", types_);
        call.report("picture_bytes", bytes_);
    }

    double top_kilobits_ = 1;
    /// Of the first frame.
    Sequence sequence_;
    bool has_changed_ = false;
    Span measured_;
    double seconds_ = 0;
    std::string types_;
    std::vector<double> bytes_;
    int closed_groups_ = 0;
    int open_groups_ = 0;
    int lost_pictures_ = 0;
    std::int64_t damaged_macroblocks_ = 0;
    double quantiser_sum_ = 0;
    int quantiser_count_ = 0;
    bool has_buffer_ = false;
    double emptiest_ = nothing;
    double fullest_ = nothing;
    Run underflows_{underflow_event, "a picture is due before all of it is in the buffer"};
    Run overflows_{overflow_event, "more comes in than the buffer holds"};
};

} // namespace

PluginPtr meter() {
    return define<Meter>({.id = "mpeg2",
                          .kind = BP_KIND_METER,
                          .title = "MPEG-2 pictures",
                          .summary = "Follows the types and sizes of MPEG-2 pictures, and checks "
                                     "the stream against its buffer and its level."});
}

} // namespace bp::mpeg2
