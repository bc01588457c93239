#include "timeline/plan.hpp"

namespace bp::timeline {

void Plan::number_inputs() {
    std::map<const graph::Node*, int> numbers;
    for (Layer& layer : layers) {
        for (Supply& supply : layer.supplies) {
            if (!supply.node) {
                continue;
            }
            const auto [known, is_new] = numbers.try_emplace(supply.node.get(), inputs.size());
            if (is_new) {
                inputs.push_back(supply.node);
            }
            supply.input = known->second;
        }
    }
}

std::string Plan::identity() const {
    std::string text;
    const auto add = [&text](const auto&... values) { (text.append(bytes_of(values)), ...); };
    const auto add_text = [&](std::string_view words) {
        add(words.size());
        text += words;
    };
    const FlatStream flat(output);
    for (const bp_record& record : std::span(flat.view().items, flat.view().count)) {
        add_text({static_cast<const char*>(record.data), record.size});
    }
    for (const graph::Message& message : messages) {
        add_text(message.text);
    }
    for (const Layer& layer : layers) {
        add(layer.pieces.size(), layer.supplies.size());
        text += bytes_of_array(layer.pieces);
        for (std::size_t index = 0; index < layer.supplies.size(); ++index) {
            const project::Clip& clip = layer.track->clips[index];
            const Supply& supply = layer.supplies[index];
            add(clip.start, clip.length, clip.in, clip.speed, supply.input, supply.origin);
            add_text(supply.fault);
            add_text(clip.gain_db == Curve() ? "" : clip.gain_db.to_string());
            add_text(clip.routing.is_straight() ? "" : clip.routing.to_string());
        }
    }
    return text;
}

void Plan::declare(Setup& setup) const {
    setup.output = output;
    for (const auto& [level, text] : messages) {
        level == graph::Message::Level::note ? setup.note(text) : setup.warn(text);
    }
}

} // namespace bp::timeline
