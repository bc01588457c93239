#include "session/links.hpp"

#include "base/text.hpp"
#include "graph/presets.hpp"

#include <fmt/core.h>

namespace bp::session {
namespace {

using project::Step;

/// A place in the output's list of steps or in a delivery's.
struct Slot {
    std::vector<Step>& steps;
    std::ptrdiff_t index;

    [[nodiscard]] auto place() const { return steps.begin() + index; }
};

Slot slot_of(const Session& session, Project& project, Link link) {
    const auto own = std::ssize(project.steps);
    if (link <= own || session.previewed() == nullptr) {
        return {project.steps, link - 1};
    }
    return {find(project.deliveries, session.previewed()->id)->steps, link - 1 - own};
}

void edit_step(Session& session, Link link, const std::string& name,
               const std::function<void(Slot)>& change) {
    if (step_at(session, link) != nullptr) {
        session.document.edit(name,
                              [&](Project& project) { change(slot_of(session, project, link)); });
    }
}

void tune_for_clip(Session& session, Link link, const Tuning& before, const Spec& spec) {
    const host::PluginRef plugin = plugin_at(session, link);
    const auto change = [&](Project& project) {
        Step& step = *slot_of(session, project, link).place();
        auto& tunings = find_clip(project, before.clip)->tunings;
        for (const host::ParameterInfo& parameter : plugin->parameters) {
            const std::optional<std::string> text = spec.get(parameter.id);
            if (text == before.spec.get(parameter.id)) {
                continue;
            }
            if (parameter.keyframes && text) {
                tunings[step.id][parameter.id] = Curve::parse(*text);
            } else if (text) {
                step.spec.set(parameter.id, *text);
            } else if (tunings[step.id].erase(parameter.id) == 0) {
                step.spec.unset(parameter.id);
            }
        }
        std::erase_if(tunings, [](const auto& each) { return each.second.empty(); });
    };
    session.attempt_to([&] { session.document.tune("Change the framing", change, session.cut()); });
}

} // namespace

const Step* step_at(const Session& session, Link link) {
    const std::vector<Step>& own = session.project().steps;
    if (link < 1 || link > session.step_count()) {
        return nullptr;
    }
    return link <= std::ssize(own) ? &own[link - 1]
                                   : &session.previewed()->steps[link - 1 - own.size()];
}

host::PluginRef find_plugin(const host::Registry& registry, std::string_view kind,
                            const std::string& id) {
    const auto plugins = registry.of_kind(kind);
    const auto found = std::ranges::find(plugins, id, &host::Plugin::id);
    return found == plugins.end() ? nullptr : *found;
}

host::PluginRef plugin_at(const Session& session, Link link) {
    return find_plugin(session.engine.registry, link == 0 ? BP_KIND_SOURCE : BP_KIND_STEP,
                       tuning_at(session, link).spec.id);
}

Link selected_link(const Session& session) {
    const Selection& selection = session.selection;
    return selection.kind == Selection::Kind::link ? std::min(selection.link, session.step_count())
                                                   : 0;
}

Spec reader_of(const Session& session, const project::Medium& medium) {
    const graph::NodeRef node = session.shelf().node_of(medium);
    return medium.reader.value_or(Spec{node ? node->plugin->id : "", {}});
}

Tuning tuning_at(const Session& session, Link link) {
    const Step* step = step_at(session, link);
    if (step == nullptr) {
        const project::Medium* sole = find(session.project().bin, session.project().sole);
        return {sole != nullptr ? reader_of(session, *sole) : Spec{}, session.frame_at(0)};
    }
    const project::Clip* clip =
        step->per_clip ? clip_on_show(*session.cut(), session.frame_at(0)) : nullptr;
    if (clip == nullptr) {
        return {step->spec, session.frame_at(link)};
    }
    Tuning tuning{step->spec, session.frame_at(0) - clip->start, clip->id};
    if (const auto own = clip->tunings.find(step->id); own != clip->tunings.end()) {
        for (const auto& [parameter, curve] : own->second) {
            tuning.spec.set(parameter, curve.to_string());
        }
    }
    return tuning;
}

void tune_reader(Session& session, Id medium, const Spec& spec) {
    session.document.tune("Change the source", [&](Project& project) {
        project::Medium& tuned = *find(project.bin, medium);
        tuned.reader =
            spec.values.empty() && !tuned.path.empty() ? std::nullopt : std::optional(spec);
    });
}

void tune(Session& session, Link link, const Spec& spec) {
    if (const Tuning before = tuning_at(session, link); before.clip != Id::none) {
        tune_for_clip(session, link, before, spec);
    } else if (step_at(session, link) != nullptr) {
        session.document.tune(fmt::format("Change step {}", link), [&](Project& project) {
            slot_of(session, project, link).place()->spec = spec;
        });
    } else if (link == 0 && session.project().sole != Id::none) {
        tune_reader(session, session.project().sole, spec);
    }
}

void add_step(Session& session, Link link, Spec spec) {
    const Link added = std::clamp(link, 0, session.step_count()) + 1;
    session.document.edit("Add a step", [&](Project& project) {
        const Slot slot = slot_of(session, project, added);
        slot.steps.insert(slot.place(), {project::IdSource(project)(), std::move(spec)});
    });
    session.selection = {.link = added};
}

void add_preset(Session& session, const std::string& name) {
    session.attempt_to([&] {
        const auto steps = graph::load_preset(session.engine.registry, name);
        const Link end = session.step_count() + 1;
        session.document.edit("Add a preset", [&](Project& project) {
            const Slot slot = slot_of(session, project, end);
            project::IdSource ids(project);
            for (const graph::Recipe::Step& step : steps) {
                slot.steps.push_back({ids(), step.spec, step.bypassed});
            }
        });
        session.selection = {.link = session.step_count()};
    });
}

bool save_preset(Session& session, const std::string& name, bool may_replace) {
    return session.attempt_to([&] {
        std::vector<graph::Recipe::Step> steps;
        for (Link link = 1; link <= session.step_count(); ++link) {
            steps.push_back({step_at(session, link)->spec, step_at(session, link)->bypassed});
        }
        const std::filesystem::path path = graph::preset_path(name);
        graph::save_preset(session.engine.registry, steps, path, may_replace);
        session.remark = "Saved " + path.string();
    });
}

void remove_step(Session& session, Link link) {
    edit_step(session, link, "Remove a step", [](Slot slot) { slot.steps.erase(slot.place()); });
}

void move_step(Session& session, Link from, Link to) {
    if (step_at(session, from) == nullptr || step_at(session, to) == nullptr) {
        return;
    }
    session.document.edit("Move a step", [&](Project& project) {
        const Slot source = slot_of(session, project, from);
        const Slot target = slot_of(session, project, to);
        Step step = std::move(*source.place());
        source.steps.erase(source.place());
        const bool passes_over = &source.steps != &target.steps && from < to;
        target.steps.insert(target.place() + (passes_over ? 1 : 0), std::move(step));
    });
    session.selection = {.link = to};
}

void toggle_bypass(Session& session, Link link) {
    edit_step(session, link, "Bypass a step",
              [](Slot slot) { slot.place()->bypassed = !slot.place()->bypassed; });
}

void toggle_per_clip(Session& session, Link link) {
    edit_step(session, link, "Change a step",
              [](Slot slot) { slot.place()->per_clip = !slot.place()->per_clip; });
}

std::vector<std::string> chain_words_of(const Session& session) {
    const project::Medium& sole = *find(session.project().bin, session.project().sole);
    std::vector<std::string> words;
    if (!sole.path.empty()) {
        words.push_back(sole.path.starts_with('-') ? "./" + sole.path : sole.path);
    }
    if (sole.reader) {
        words.insert(words.end(), {"--from", sole.reader->to_string()});
    }
    if (sole.rate) {
        words.insert(words.end(), {"--rate", *sole.rate});
    }
    for (const Step& step : session.project().steps) {
        if (!step.bypassed) {
            words.insert(words.end(), {"-f", step.spec.to_string()});
        }
    }
    return words;
}

std::set<std::string> outside_files_of(const Session& session) {
    std::set<std::string> files;
    for (Link link = 0; link <= session.step_count(); ++link) {
        const host::PluginRef plugin = plugin_at(session, link);
        if (plugin && !plugin->is_own() && (link == 0 || !step_at(session, link)->bypassed)) {
            files.insert(plugin->home.path);
        }
    }
    return files;
}

std::string arguments_of(const Session& session) {
    const project::Delivery* delivery = session.previewed();
    std::vector<std::string> words;
    if (find(session.project().bin, session.project().sole) != nullptr && delivery == nullptr) {
        words = chain_words_of(session);
    } else if (session.document.path().empty() || session.document.is_modified()) {
        return "";
    } else {
        words.push_back(session.document.path());
    }
    if (delivery != nullptr) {
        words.insert(words.end(), {"--delivery", delivery->name});
    }
    for (const std::string& file : outside_files_of(session)) {
        words.insert(words.end(), {"--plugins", file});
    }
    std::ranges::transform(words, words.begin(), base::shell_word);
    return base::join(words, " ");
}

} // namespace bp::session
