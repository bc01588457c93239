#include "farm/replay.hpp"

#include "farm/piece_file.hpp"
#include "host/frames.hpp"

#include <ranges>

namespace bp::farm {
namespace {

struct Recording {
    Stream stream;
    PieceFiles files;
};

class Replay final : public SequentialNode {
public:
    explicit Replay(std::shared_ptr<const Recording> recording)
        : recording_(std::move(recording)) {}
    Replay(Setup& setup, std::shared_ptr<const Recording> recording)
        : Replay(std::move(recording)) {
        setup.output = recording_->stream;
    }

    Frame render(const Call& call) override { return read(call, Part::frame, call.frame_number()); }

    /// Writers mostly ask for one frame's sound, but may ask for any run.
    Frame render_sound(const Call& call) override {
        const Stream& stream = recording_->stream;
        const Span wanted = call.samples();
        NewFrame sound = call.new_sound(stream.sound->channels);
        const auto ends_before = [&](std::int64_t number) {
            return stream.samples_of({number, number + 1}).end <= wanted.first;
        };
        const auto numbers = std::views::iota(std::int64_t{0}, stream.frames);
        for (std::int64_t number = *std::ranges::partition_point(numbers, ends_before);
             number < stream.frames; ++number) {
            const Span held = stream.samples_of({number, number + 1});
            if (held.first >= wanted.end) {
                break;
            }
            if (held.count() > 0) {
                copy_overlap(read(call, Part::sound, number), held, sound, wanted);
            }
        }
        return sound;
    }

    [[nodiscard]] std::int64_t restart_point(std::int64_t frame) const override { return frame; }
    void reset(const Call& /*call*/) override {}
    [[nodiscard]] std::unique_ptr<SequentialNode> fork() const override {
        return std::make_unique<Replay>(recording_);
    }

private:
    static void copy_overlap(const Frame& from, Span held, NewFrame& to, Span wanted) {
        const Span both{std::max(held.first, wanted.first), std::min(held.end, wanted.end)};
        for (int channel = 0; channel < from.raw_plane(0).shape.height; ++channel) {
            std::ranges::copy(from.channel(channel).subspan(both.first - held.first, both.count()),
                              to.write_channel(channel).begin() + (both.first - wanted.first));
        }
        for (const auto& [id, record] : from.handle()->side) {
            if (!to.side_bytes(id.c_str())) {
                to.set_side_bytes(id.c_str(), *record.bytes, record.flags);
            }
        }
    }

    NewFrame read(const Call& call, Part part, std::int64_t number) {
        const auto& [first, path] = *std::prev(recording_->files.upper_bound(number));
        try {
            if (!reader_ || first != first_of_reader_) {
                reader_.emplace(path);
                first_of_reader_ = first;
            }
            return reader_->read(call, part, number);
        } catch (const Damaged&) {
            std::error_code ignored;
            std::filesystem::remove(path, ignored);
            throw Failure::failed("it is damaged, and will be made again").in(path);
        } catch (const std::exception& error) {
            throw Failure::failed(error.what()).in(path);
        }
    }

    std::shared_ptr<const Recording> recording_;
    std::optional<PieceReader> reader_;
    std::int64_t first_of_reader_ = 0;
};

} // namespace

graph::NodeRef replay(const graph::Builder& builder, const Stream& stream, PieceFiles files) {
    const std::string identity = files.begin()->second;
    const auto recording = std::make_shared<const Recording>(Recording{stream, std::move(files)});
    const PluginPtr plugin = define<Replay>({.id = "pieces", .kind = BP_KIND_SOURCE}, recording);
    graph::NodeRef node = builder.make({graph::built_in(plugin, identity)});
    // What is assumed of the pictures has been told of the real source.
    node->notices.clear();
    return node;
}

} // namespace bp::farm
