#include "retime/shots.hpp"

#include "motion/cuts.hpp"
#include "retime/plugins.hpp"
#include "signal/edit_mark.hpp"

namespace bp::retime {
namespace {

constexpr const char* changes_id = "retime-changes";

/// Makes a row of floats: the change into each picture of the frame.
class Changes final : public Node {
public:
    explicit Changes(Setup& setup)
        : format_(setup.input().picture()), fields_(fields_of(format_.scan)),
          pictures_(setup.input().frames * fields_), rate_(setup.input().rate) {
        setup.output.set_format(DataFormat{changes_id});
    }

    void request(const Call& call) const override {
        call.need_frame(0, std::max<std::int64_t>(call.frame_number() - 1, 0));
        call.need_frame(0, call.frame_number());
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        Thumbnails known;
        NewFrame result = call.new_frame({{fields_, 1, sizeof(float)}});
        for (int field = 0; field < fields_; ++field) {
            result.write<float>(0).at(field, 0) =
                change_into(call, (call.frame_number() * fields_) + field, known);
        }
        result.remove_side(BP_RECORD_DAMAGE);
        return result;
    }

private:
    using Thumbnails = std::map<std::int64_t, motion::Thumbnail>;

    [[nodiscard]] const motion::Thumbnail& thumbnail(const Call& call, std::int64_t picture,
                                                     Thumbnails& known) const {
        const Frame frame = call.fetch_frame(0, picture / fields_);
        const motion::Planes whole = signal::planes_of(frame);
        const motion::Planes rows =
            fields_ == 1 ? whole : motion::field_of(whole, parity_of(format_.scan, picture));
        return known.try_emplace(picture, format_, rows).first->second;
    }

    [[nodiscard]] float change_into(const Call& call, std::int64_t picture,
                                    Thumbnails& known) const {
        const auto between = [&](std::int64_t earlier, std::int64_t later) {
            return thumbnail(call, later, known).change_from(thumbnail(call, earlier, known));
        };
        if (picture == 0 || pictures_ == fields_) {
            return 0;
        }
        if (const auto edit = call.input().side<signal::EditMark>();
            edit && edit->rate == rate_ && picture % fields_ == 0) {
            return std::numeric_limits<float>::infinity();
        }
        float change = between(picture - 1, picture);
        // The two fields of a still may have nothing in common, but a cut parts like fields too.
        for (const std::int64_t later : {picture, picture + 1}) {
            if (fields_ == 2 && change > motion::least_cut && later >= 2 && later < pictures_) {
                change = std::min(change, between(later - 2, later));
            }
        }
        return change;
    }

    PictureFormat format_;
    int fields_;
    std::int64_t pictures_;
    Rational rate_;
};

} // namespace

Shots::Shots(const Setup& setup)
    : input_(setup.add_input(changes_id)), fields_(fields_of(setup.input().picture().scan)),
      pictures_(setup.input().frames * fields_) {}

void Shots::request(const Call& call, Span pictures) const {
    const std::int64_t end = std::min(pictures.end, pictures_);
    for (std::int64_t picture = std::max<std::int64_t>(pictures.first + 1, 1); picture < end;
         ++picture) {
        call.need_frame(input_, picture / fields_);
    }
}

float Shots::change_into(const Call& call, std::int64_t picture) const {
    return call.fetch_frame(input_, picture / fields_).plane<float>(0).row(0)[picture % fields_];
}

bool Shots::has_cut_before(const Call& call, std::int64_t picture) const {
    if (picture <= 0 || picture >= pictures_ || change_into(call, picture) <= motion::least_cut) {
        return false;
    }
    const Span near{std::max<std::int64_t>(picture - motion::changes_around - 1, 0),
                    std::min(picture + motion::changes_around + 1, pictures_)};
    request(call, near);
    std::vector<float> around;
    for (std::int64_t other = near.first + 1; other < near.end; ++other) {
        if (other != picture) {
            around.push_back(change_into(call, other));
        }
    }
    return motion::is_cut(change_into(call, picture), around);
}

Span Shots::shot_of(const Call& call, std::int64_t member, Span pictures) const {
    Span shot{member, member + 1};
    while (shot.first > std::max<std::int64_t>(pictures.first, 0) &&
           !has_cut_before(call, shot.first)) {
        --shot.first;
    }
    while (shot.end < std::min(pictures.end, pictures_) && !has_cut_before(call, shot.end)) {
        ++shot.end;
    }
    return shot;
}

PluginPtr changes_step() {
    return define<Changes>({.id = changes_id,
                            .title = "Changes",
                            .summary = "Measures how much each picture differs from the last.",
                            .flags = BP_AUXILIARY});
}

} // namespace bp::retime
