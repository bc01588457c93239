#include "host/contained/card_table.hpp"

#include "base/text.hpp"

namespace bp::host {

CardTable::CardTable(wire::Card described) : card(std::move(described)) {
    for (const ParameterInfo& each : card.parameters) {
        const Parameter parameter{.id = each.id.c_str(),
                                  .type = each.type,
                                  .label = each.label.c_str(),
                                  .unit = each.unit.c_str(),
                                  .fallback = each.fallback.c_str(),
                                  .choices =
                                      choices_.emplace_back(base::join(each.choices, "|")).c_str(),
                                  .minimum = each.minimum,
                                  .maximum = each.maximum,
                                  .keyframes = each.keyframes,
                                  .required = each.required,
                                  .help = each.help.c_str()};
        parameter_list_.push_back(&parameters_.emplace_back(parameter.flat()));
    }
    table = {.size = sizeof(bp_plugin),
             .id = card.id.c_str(),
             .kind = card.kind.c_str(),
             .title = card.title.c_str(),
             .summary = card.summary.c_str(),
             .extensions = card.extensions.c_str(),
             .flags = card.flags,
             .parameter_count = static_cast<std::int32_t>(card.parameters.size()),
             .parameters = parameter_list_.data(),
             .context = this,
             .codecs = card.codecs.c_str()};
}

} // namespace bp::host
