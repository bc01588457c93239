#include "session/keyframe_lanes.hpp"

#include "session/links.hpp"

namespace bp::session {
namespace {

using project::Clip;
using CurveKind = CurveAddress::Kind;

class Gatherer {
public:
    explicit Gatherer(const Session& session)
        : session_(session), cut_(*session.cut()), bin_(bin_index(cut_)) {}

    std::vector<KeyframeLane> gather() {
        for (Link link = 1; link <= session_.step_count(); ++link) {
            take_link(link);
        }
        for (int track = 0; track < std::ssize(cut_.tracks); ++track) {
            for (const Clip& clip : cut_.tracks[track].clips) {
                take_clip(track, clip);
            }
        }
        std::vector<KeyframeLane> all;
        all.reserve(lanes_.size());
        for (auto& [key, lane] : lanes_) {
            all.push_back(std::move(lane));
        }
        return all;
    }

private:
    void add(int track, const std::string& plugin_id, KeyedCurve keyed) {
        const CurveAddress& at = keyed.address;
        const auto [known, is_new] =
            lanes_.try_emplace({track, at.kind, at.place, at.step, plugin_id, at.parameter});
        KeyframeLane& lane = known->second;
        if (is_new) {
            const host::PluginRef plugin =
                find_plugin(session_.engine.registry, BP_KIND_STEP, plugin_id);
            const host::ParameterInfo* info = plugin ? plugin->parameter(at.parameter) : nullptr;
            lane = at.kind == CurveKind::gain
                       ? KeyframeLane{track, "Gain", least_gain_db, most_gain_db}
                       : KeyframeLane{track, at.parameter};
            if (info != nullptr && info->has_range()) {
                lane = {track, info->label.empty() ? info->id : info->label, info->minimum,
                        info->maximum};
            }
        }
        lane.curves.push_back(std::move(keyed));
    }

    void take_spec(int track, const Spec& spec, KeyedCurve keyed) {
        for (const auto& [key, text] : spec.values) {
            if (text.find('@') == std::string::npos) {
                continue;
            }
            if (const auto curve = attempt([&text = text] { return Curve::parse(text); })) {
                keyed.address.parameter = key;
                keyed.curve = *curve;
                add(track, spec.id, keyed);
            }
        }
    }

    void take_link(Link link) {
        const project::Step& step = *step_at(session_, link);
        const graph::NodeRef node = session_.node_at(link);
        const double pace = node && cut_.rate ? (*cut_.rate / node->stream().rate).to_double() : 1;
        take_spec(
            -1, step.spec,
            {{.kind = CurveKind::chain_step, .step = step.id}, {}, {0, cut_.length()}, 0, pace});
        if (step.per_clip) {
            per_clip_[step.id] = step.spec.id;
        }
    }

    void take_clip(int track, const Clip& clip) {
        const auto start = static_cast<double>(clip.start);
        if (!clip.gain_db.keys().empty()) {
            add(track, "", {{CurveKind::gain, clip.id}, clip.gain_db, clip.span(), start});
        }
        for (const auto& [step, curves] : clip.tunings) {
            for (const auto& [parameter, curve] : curves) {
                if (per_clip_.contains(step) && !curve.keys().empty()) {
                    add(track, per_clip_[step],
                        {{CurveKind::tuning, clip.id, 0, step, parameter},
                         curve,
                         clip.span(),
                         start});
                }
            }
        }
        if (clip.speed == 0 || (clip.conform.values.empty() && clip.steps.empty())) {
            return;
        }
        const std::int64_t first =
            bin_.at(clip.medium)->extent.value_or(Span{}).first + (clip.speed < 0 ? 1 : 0);
        KeyedCurve keyed{{CurveKind::conform, clip.id},
                         {},
                         clip.span(),
                         start + ((first - clip.in) / clip.speed).to_double(),
                         1 / clip.speed.to_double()};
        take_spec(track, clip.conform, keyed);
        for (int place = 0; place < std::ssize(clip.steps); ++place) {
            keyed.address = {CurveKind::clip_step, clip.id, place};
            take_spec(track, clip.steps[place].spec, keyed);
        }
    }

    const Session& session_;
    const Project& cut_;
    std::map<Id, const project::Medium*> bin_;
    /// The plugins of the steps on show that clips may set.
    std::map<Id, std::string> per_clip_;
    std::map<std::tuple<int, CurveKind, int, Id, std::string, std::string>, KeyframeLane> lanes_;
};

} // namespace

std::vector<KeyframeLane> keyframe_lanes(const Session& session) {
    return Gatherer(session).gather();
}

void set_curve(Project& project, const CurveAddress& address, const Curve& curve) {
    Clip* clip = find_clip(project, address.clip);
    project::Step* step = find(project.steps, address.step);
    for (project::Delivery& delivery : project.deliveries) {
        step = step != nullptr ? step : find(delivery.steps, address.step);
    }
    if (address.kind == CurveKind::chain_step ? step == nullptr : clip == nullptr) {
        throw Failure::refused("that keyframe is no longer there");
    }
    switch (address.kind) {
    case CurveKind::gain:
        clip->gain_db = curve;
        return;
    case CurveKind::tuning:
        clip->tunings[address.step][address.parameter] = curve;
        return;
    case CurveKind::conform:
        return clip->conform.set(address.parameter, curve.to_string());
    case CurveKind::clip_step:
        return clip->steps.at(address.place).spec.set(address.parameter, curve.to_string());
    default:
        return step->spec.set(address.parameter, curve.to_string());
    }
}

std::int64_t medium_frame_at(const Project& project, const Clip& clip, std::int64_t record) {
    const std::int64_t first = find(project.bin, clip.medium)->extent.value_or(Span{}).first;
    return clip.frame_at(std::clamp(record, clip.start, clip.end() - 1)) - first;
}

} // namespace bp::session
