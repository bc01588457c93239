#include "farm/split_render.hpp"

#include "farm/piece_file.hpp"
#include "farm/replay.hpp"
#include "farm/stamps.hpp"
#include "graph/codecs.hpp"
#include "graph/staging.hpp"
#include "graph/trim.hpp"

#include <fmt/core.h>

namespace bp::farm {
namespace {

namespace fs = std::filesystem;

/// It only says how many frames a piece has, and is never asked for one.
class Length final : public bp::Node {
public:
    Length(Setup& setup, std::int64_t frames) {
        setup.output.frames = frames;
        setup.output.set_format(DataFormat{});
    }
};

struct Keeping {
    Span frames;
    bool keeps_frames = true;
    PieceWriter* writer = nullptr;
};

/// Its frames count from the piece's first, but it asks by the numbers of the whole, so that the
/// sound keeps its cadence. Input 0 is the Length, and input 1 the whole.
class Keeper final : public Consumer {
public:
    Keeper(const Setup& setup, const Keeping& keeping)
        : keeping_(keeping), whole_(setup.input(1)) {}

    void request(const Call& call) const override {
        const std::int64_t number = number_of(call);
        if (keeping_.keeps_frames) {
            call.need_frame(1, number);
        }
        if (const Span samples = whole_.samples_of({number, number + 1}); samples.count() > 0) {
            call.need_sound(1, samples);
        }
    }

    void consume(const Call& call) override {
        const std::int64_t number = number_of(call);
        if (keeping_.keeps_frames) {
            keeping_.writer->add(Part::frame, number, call.fetch_frame(1, number));
        }
        if (const Span samples = whole_.samples_of({number, number + 1}); samples.count() > 0) {
            keeping_.writer->add(Part::sound, number, call.fetch_sound(1, samples));
        }
    }

    void drain(const Call& /*call*/) override {}

private:
    [[nodiscard]] std::int64_t number_of(const Call& call) const {
        return keeping_.frames.first + call.frame_number();
    }

    Keeping keeping_;
    Stream whole_;
};

/// Enough pieces to share out, and none so short that opening the input takes most of its time.
std::int64_t usual_piece_frames(std::int64_t frames) {
    constexpr std::int64_t most_pieces = 100;
    constexpr std::int64_t fewest_frames = 50;
    return std::max((frames + most_pieces - 1) / most_pieces, fewest_frames);
}

/// 0 where the kind of frame does not fix it.
double bytes_of_a_frame(const Stream& stream) {
    double bytes = 0;
    for (const PlaneShape& shape : stream.shapes()) {
        bytes += 1.0 * shape.width * shape.height * shape.sample_bytes;
    }
    return bytes;
}

std::string size_in_words(double bytes) {
    return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6)
                       : fmt::format("{:.1f} GB", bytes / 1e9);
}

} // namespace

SplitRender::SplitRender(const graph::Builder& builder, timeline::Target target, WorkFolder folder,
                         std::int64_t piece_frames)
    : builder_(builder), target_(std::move(target)), folder_(std::move(folder)),
      piece_frames_(piece_frames) {
    study_writer();
    stamp_ = stamp();
}

/// Only a real writer can say what it takes, or refuse the call. Its file is thrown away.
void SplitRender::study_writer() {
    const auto& [last, frames, destination, accepted] = target_;
    const graph::NodeRef input = frames ? trim(builder_, last, *frames) : last;
    const graph::Staging scrap(folder_.path() / fs::path(destination.path).filename(), true, {});
    graph::NodePlan plan{.plugin = sink_for(builder_.engine(), input, destination),
                         .spec = destination.sink.value_or(Spec{}),
                         .inputs = {input},
                         .file = destination.path,
                         .staged_file = scrap.path()};
    if (plan.plugin->clip_parameter() != nullptr) {
        throw Failure::refused("a writer that reads a second clip cannot be farmed; use render")
            .in(plan.plugin->id);
    }
    if (plan.plugin->is_encoder()) {
        plan = container_after(builder_, plan);
    }
    const graph::NodeRef writer = builder_.make(plan);
    writer_ = plan.plugin;
    writer_spec_ = plan.spec;
    writer_spec_.id = writer_->id;
    taken_ = writer->inputs.front();
    written_ = written_by(writer);
    kept_ = taken_;
    if (taken_->stream().frames <= 0) {
        throw Failure::refused("there is nothing to write").in(destination.path);
    }
    keeps_frames_ = taken_->stream().has_frames() && !takes_only_sound(*writer);
    messages_ = messages_up_to(writer);
    if (keeps_frames_ && taken_->stream().format<PictureFormat>()) {
        add_coding_step(plan);
    }
}

/// A sink may have a step "ID-pieces" that codes its pictures for it, and refuses if it cannot.
void SplitRender::add_coding_step(const graph::NodePlan& writer) {
    const std::vector<host::PluginRef> steps = builder_.engine().registry.of_kind(BP_KIND_STEP);
    const auto step = std::ranges::find(steps, writer_->id + "-pieces", &host::Plugin::id);
    std::string why = fmt::format("{}: {} writes in one run", writer.file, writer_->id);
    if (step != steps.end()) {
        const Result<graph::NodeRef> coded = attempt([&] {
            return builder_.make(
                {.plugin = *step, .spec = writer.spec, .inputs = {taken_}, .file = writer.file});
        });
        if (coded || coded.error().cause() != Failure::Cause::refused) {
            kept_ = value_or_throw(coded);
            return;
        }
        why = coded.error().what();
    }
    const Stream& stream = taken_->stream();
    messages_.push_back(
        {graph::Message::Level::note,
         fmt::format("{}, so the jobs leave {} of uncompressed pictures for this machine to write",
                     why, size_in_words(bytes_of_a_frame(stream) * double(stream.frames)))});
}

std::string SplitRender::stamp() const {
    constexpr std::size_t digits = 16;
    return digest_of({program_stamp(), chain_stamp(taken_), plugin_stamp(*writer_),
                      plugin_stamp(*kept_->plugin), writer_spec_.to_string(),
                      fs::path(target_.destination.path).filename()})
        .substr(0, digits);
}

std::vector<Span> SplitRender::spans() const {
    const std::int64_t frames = kept_->stream().frames;
    const std::int64_t length = piece_frames_ > 0 ? piece_frames_ : usual_piece_frames(frames);
    std::vector<Span> all;
    all.reserve((frames / length) + 1);
    for (std::int64_t first = 0; first < frames; first += length) {
        all.push_back({first, std::min(first + length, frames)});
    }
    return all;
}

std::string SplitRender::name_of(Span frames) const {
    return fmt::format("{}-{}-{}", frames.first, frames.end, stamp_);
}

std::vector<Piece> SplitRender::pieces() const {
    const std::int64_t start = target_.frames ? target_.frames->first : 0;
    const std::vector<Span> all = spans();
    std::vector<Piece> list;
    list.reserve(all.size());
    for (const Span frames : all) {
        const std::string name = name_of(frames);
        const auto read = [&] { return PieceReader(folder_.piece(name)).messages(); };
        list.push_back({name,
                        graph::describe_frames({start + frames.first, start + frames.end},
                                               target_.last->stream()),
                        attempt(read).has_value()});
    }
    return list;
}

void SplitRender::require_room(const std::vector<Piece>& pieces) const {
    const std::vector<Span> all = spans();
    const double each = keeps_frames_ ? bytes_of_a_frame(kept_->stream()) : 0;
    double needed = 0;
    for (std::size_t index = 0; index < all.size(); ++index) {
        needed += pieces.at(index).is_done ? 0 : each * double(all[index].count());
    }
    std::error_code unknown;
    if (const auto room = double(fs::space(folder_.path(), unknown).available); needed > room) {
        throw Failure::failed(fmt::format("the pieces need {}, and its disk has {} free; --work "
                                          "names another place for them",
                                          size_in_words(needed), size_in_words(room)))
            .in(folder_.path());
    }
}

void SplitRender::make(const std::string& name, const std::stop_token& stop) const {
    const auto changed = [] {
        return Failure::failed("its inputs, its plugins or the program are not those that the "
                               "farm started with");
    };
    const std::vector<Span> all = spans();
    const auto frames = std::ranges::find(all, name, [this](Span each) { return name_of(each); });
    if (frames == all.end()) {
        throw changed();
    }
    const graph::Staging staging(folder_.piece(name), true, {});
    PieceWriter writer(staging.path());
    const PluginPtr keeper = define<Keeper>({.id = "piece", .kind = BP_KIND_SINK},
                                            Keeping{*frames, keeps_frames_, &writer});
    const PluginPtr length =
        define<Length>({.id = "length", .kind = BP_KIND_SOURCE}, frames->count());
    feed(builder_.engine(),
         builder_.make({.plugin = graph::built_in(keeper, name),
                        .inputs = {builder_.make({graph::built_in(length, name)}), kept_}}),
         {.stop = stop});
    writer.finish(messages_up_to(kept_));
    if (stamp() != stamp_) {
        throw changed();
    }
    staging.commit();
}

graph::Report SplitRender::join(const graph::Watch& watch) const {
    PieceFiles files;
    std::vector<graph::Message> said;
    for (const Span frames : spans()) {
        const fs::path& file = files[frames.first] = folder_.piece(name_of(frames));
        const auto messages = attempt([&] { return PieceReader(file).messages(); });
        if (!messages) {
            throw Failure::failed(messages.error().what()).in(file);
        }
        std::ranges::copy_if(*messages, std::back_inserter(said), [&](const graph::Message& each) {
            return std::ranges::find(said, each) == said.end();
        });
    }
    const graph::Destination destination{target_.destination.path, writer_spec_,
                                         target_.destination.may_replace,
                                         graph::files_read_by(target_.last)};
    graph::Report report =
        graph::render(builder_.engine(), replay(builder_, kept_->stream(), std::move(files)), {},
                      destination, watch);
    report.messages.insert(report.messages.begin(), said.begin(), said.end());
    report.first_frame = target_.frames ? target_.frames->first : 0;
    for (Event& event : report.events) {
        event.frames = {event.frames.first + report.first_frame,
                        event.frames.end + report.first_frame};
        event.worst_frame += report.first_frame;
    }
    report.consumed = written_;
    return report;
}

} // namespace bp::farm
