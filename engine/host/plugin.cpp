#include "host/plugin.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "host/settings.hpp"

#include <backporch/stream.hpp>

namespace bp::host {

namespace {

/// Reads a struct that starts with its own size, which may be an older or a newer one.
template <typename Table> Table sized_copy(const Table* table) {
    if (table == nullptr) {
        throw Failure::refused("a table is missing");
    }
    return record_from<Table>({reinterpret_cast<const char*>(table), table->size});
}

std::string text_of(const char* text) {
    return text == nullptr ? "" : text;
}

std::string checked_name(const char* text) {
    std::string name = text_of(text);
    if (name.empty() ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.") != std::string::npos) {
        throw Failure::refused("the name '" + name +
                               "' is not made of lower-case letters, digits, '-', '_' and '.'");
    }
    return name;
}

ParameterInfo read_parameter(const bp_parameter& flat) {
    ParameterInfo parameter{.id = checked_name(flat.id),
                            .type = static_cast<Type>(flat.type),
                            .label = text_of(flat.label),
                            .unit = text_of(flat.unit),
                            .fallback = text_of(flat.fallback),
                            .choices = base::split(text_of(flat.choices), '|'),
                            .minimum = flat.minimum,
                            .maximum = flat.maximum,
                            .keyframes = (flat.flags & BP_TAKES_KEYFRAMES) != 0,
                            .required = (flat.flags & BP_REQUIRED) != 0,
                            .help = text_of(flat.help)};
    if (flat.type < BP_PARAMETER_NUMBER || flat.type > BP_PARAMETER_CLIP) {
        throw Failure::refused("the parameter '" + parameter.id + "' has an unknown type");
    }
    if (parameter.label.empty()) {
        parameter.label = parameter.id;
    }
    if (!parameter.fallback.empty()) {
        parameter.fallback = checked_value(parameter, parameter.fallback).text;
    }
    return parameter;
}

std::optional<bp_sequential> sequential_of(const bp_plugin* self, const bp_plugin& functions) {
    const void* found = functions.extension == nullptr
                            ? nullptr
                            : functions.extension(self, BP_EXTENSION_SEQUENTIAL);
    if (found == nullptr) {
        return std::nullopt;
    }
    const bp_sequential table = sized_copy(static_cast<const bp_sequential*>(found));
    if (table.restart_point == nullptr || table.reset == nullptr) {
        throw Failure::refused("it is sequential, but lacks restart_point() or reset()");
    }
    return table;
}

} // namespace

Plugin::Plugin(const bp_plugin* table, Home where)
    : home(std::move(where)), self(table), functions(sized_copy(table)) {
    id = checked_name(functions.id);
    try {
        kind = checked_name(functions.kind);
        title = text_of(functions.title).empty() ? id : functions.title;
        summary = text_of(functions.summary);
        extensions = base::split(text_of(functions.extensions), '|');
        codecs = base::split(text_of(functions.codecs), '|');
        if (is_container() && !codecs.empty()) {
            throw Failure::refused("it is both a container and a codec");
        }
        if (functions.create == nullptr || functions.run == nullptr) {
            throw Failure::refused("it lacks create() or run()");
        }
        for (int index = 0; index < functions.parameter_count; ++index) {
            ParameterInfo declared = read_parameter(sized_copy(functions.parameters[index]));
            if (parameter(declared.id) != nullptr) {
                throw Failure::refused("it declares '" + declared.id + "' twice");
            }
            parameters.push_back(std::move(declared));
        }
        sequential = sequential_of(self, functions);
    } catch (const Failure& failure) {
        throw failure.in(id);
    }
}

bool Plugin::claims_extension_of(const std::string& path) const {
    const std::string lower = base::lower_case(path);
    return std::ranges::any_of(
        extensions, [&](const std::string& ending) { return lower.ends_with('.' + ending); });
}

const ParameterInfo* Plugin::parameter(std::string_view parameter_id) const {
    const auto found = std::ranges::find(parameters, parameter_id, &ParameterInfo::id);
    return found == parameters.end() ? nullptr : &*found;
}

Instance own_instance(const PluginRef& plugin, void* made) {
    return {made, [plugin](void* instance) {
                if (plugin->functions.destroy != nullptr) {
                    plugin->functions.destroy(instance);
                }
            }};
}

} // namespace bp::host
