// Puts the film frames together again from their fields.
#include "film/fields.hpp"
#include "film/pulldown/labels.hpp"
#include "film/pulldown/modes.hpp"
#include "film/pulldown/placement.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::film {
namespace {

/// In a long clip, a frame is chosen from the evidence of this many batches on each side of it.
constexpr int margin = 3;

/// The pictures of a stretch of the input.
struct Passage {
    std::vector<Picture> all;
    std::vector<Picture> whole;
};

class Removal final : public Node {
public:
    Removal(Setup& setup, const Survey& survey)
        : input_(setup.input()), order_(survey.order), film_(survey.film), readings_(setup, order_),
          placement_(film_, readings_.fields_in_a_frame()), labels_(input_, declare_format(setup)) {
        if (input_.frames == 0) {
            return;
        }
        if (is_short(input_)) {
            clip_ = passage_of(setup, readings_.all_batches());
            plan_ = placement_.plan(clip_->whole, input_.frames);
            setup.output.frames = std::ssize(plan_);
        } else {
            const auto end = passage_of(setup, readings_.batches_around(input_.frames - 1, 1));
            setup.output.frames = placement_.length(input_.frames, end->whole.back());
        }
        frames_ = setup.output.frames;
    }

    void request(const Call& call) const override {
        if (!clip_) {
            readings_.need(call, batches_for(call.frame_number()));
            return;
        }
        const Span fields = fields_to_show(clip_->whole[plan_[call.frame_number()]]);
        call.need_frame(0, frame_of(fields.first));
        call.need_frame(0, frame_of(fields.end - 1));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const std::int64_t frame = call.frame_number();
        const std::shared_ptr<const Passage> passage = passage_for(call, frame);
        const Picture picture = shown_at(*passage, frame);
        const Span before =
            frame > 0 ? shown_at(*passage_for(call, frame - 1), frame - 1).fields : Span{};

        const Span fields = fields_to_show(picture);
        const Frame earlier = call.fetch_frame(0, frame_of(fields.first));
        const Frame later = call.fetch_frame(0, frame_of(fields.end - 1));
        NewFrame result = put_together(call, fields, earlier, later);
        labels_.pass_on(call, earlier, frame_of(fields.first), result);

        tell_of_picture(call, picture, before);
        tell_of_skipped(call, *passage, {before.end, picture.fields.first});
        if (frame + 1 == frames_) {
            tell_of_skipped(call, *passage, {picture.fields.end, passage->all.back().fields.end});
        }
        return result;
    }

private:
    Stream& declare_format(Setup& setup) const {
        PictureFormat format = input_.picture();
        format.scan = Scan::progressive;
        format.origins.scan = Origin::made;
        setup.output.set_format(format);
        setup.output.rate = input_.rate * placement_.ratio();
        return setup.output;
    }

    [[nodiscard]] std::int64_t frame_of(std::int64_t field) const {
        return field / readings_.fields_in_a_frame();
    }

    [[nodiscard]] Span batches_for(std::int64_t frame) const {
        return readings_.batches_around(placement_.input_frame_at(frame), margin);
    }

    [[nodiscard]] std::shared_ptr<const Passage> passage_of(const Context& call,
                                                            Span batches) const {
        const std::vector<Picture> all =
            track(readings_.fetch(call, batches),
                  {readings_.first_field_of(batches), readings_.fields_in_a_frame(), film_});
        return std::make_shared<Passage>(Passage{all, placement_.worth_showing(all)});
    }

    [[nodiscard]] std::shared_ptr<const Passage> passage_for(const Call& call,
                                                             std::int64_t frame) const {
        return clip_ ? clip_ : passage_of(call, batches_for(frame));
    }

    [[nodiscard]] Picture shown_at(const Passage& passage, std::int64_t frame) const {
        return passage.whole[clip_ ? plan_[frame] : placement_.nearest(passage.whole, frame)];
    }

    /// Of three fields, the two that were stored and coded as one frame.
    [[nodiscard]] Span fields_to_show(const Picture& picture) const {
        const int in_a_frame = readings_.fields_in_a_frame();
        if (picture.fields.count() <= in_a_frame) {
            return picture.fields;
        }
        const std::int64_t first = frame_of(picture.fields.first + 1) * in_a_frame;
        return {first, first + in_a_frame};
    }

    [[nodiscard]] NewFrame put_together(const Call& call, Span fields, const Frame& earlier,
                                        const Frame& later) const {
        if (fields.count() < readings_.fields_in_a_frame()) {
            return filled_in(call, input_.picture(), earlier, parity_of(order_, fields.first));
        }
        // Of two frames, it is the later one that gives its first field.
        return woven(call, order_, later, earlier);
    }

    /// What goes on for long is told once for each half minute or so.
    [[nodiscard]] std::string stretch_around(const Picture& picture) const {
        constexpr std::int64_t length = 1000;
        const std::int64_t first = frame_of(picture.fields.first) / length * length;
        return fmt::format("input frames {} to {}", first,
                           std::min(first + length, input_.frames) - 1);
    }

    [[nodiscard]] bool has_other_rate(const Picture& picture) const {
        return pattern_of(picture.cadence).ticks_in_a_frame() !=
               pattern_of(film_).ticks_in_a_frame();
    }

    void tell_of_picture(const Call& call, const Picture& picture, Span before) const {
        if (picture.cadence == Cadence::video) {
            call.warn(fmt::format(
                "{} hold video, which has no film frames, so single {} of it are shown and its "
                "motion is not smooth; the meter cadence says where, and the step convert suits it",
                stretch_around(picture), order_ == Scan::progressive ? "frames" : "fields"));
        } else if (has_other_rate(picture)) {
            call.warn(fmt::format("{} hold {} pulldown too, of which frames are {} to keep the "
                                  "sound in sync; the meter cadence says where",
                                  stretch_around(picture), pattern_of(picture.cadence).name,
                                  film_ == Cadence::two_two ? "doubled" : "dropped"));
        } else if (before == picture.fields) {
            call.warn(fmt::format("frame {} repeats the one before, to keep the length and the "
                                  "sound in sync",
                                  call.frame_number()));
        }
    }

    /// Of the pictures that lie wholly within those fields.
    void tell_of_skipped(const Call& call, const Passage& passage, Span fields) const {
        const auto start = [](const Picture& picture) { return picture.fields.first; };
        for (auto picture = std::ranges::lower_bound(passage.all, fields.first, {}, start);
             picture != passage.all.end() && picture->fields.end <= fields.end; ++picture) {
            const std::int64_t frame = frame_of(picture->fields.first);
            if (placement_.is_lone(*picture)) {
                call.note(fmt::format("a field of input frame {} is left out, as the other field "
                                      "of its film frame is missing",
                                      frame));
            } else if (picture->cadence != Cadence::video && !has_other_rate(*picture)) {
                call.warn(fmt::format("the film frame in input frame {} is dropped, to keep the "
                                      "length and the sound in sync",
                                      frame));
            }
        }
    }

    Stream input_;
    Scan order_;
    Cadence film_;
    Readings readings_;
    Placement placement_;
    Labels labels_;
    std::int64_t frames_ = 0;
    /// Only of a short clip: all of it, and for each frame an index into its whole pictures.
    std::shared_ptr<const Passage> clip_;
    std::vector<std::size_t> plan_;
};

} // namespace

std::unique_ptr<NodeBase> remove_pulldown(Setup& setup, const Survey& survey) {
    auto removal = std::make_unique<Removal>(setup, survey);
    setup.note(fmt::format("{} pulldown is removed: {}, {}, to {}", pattern_of(survey.film).name,
                           signal::raster_name(setup.input()), signal::in_words(survey.order),
                           signal::raster_name(setup.output)));
    return removal;
}

} // namespace bp::film
